"""Lets a spec run Maple or kPlexS: plex_adapter.py maple|kplexs FILE D TIMEOUT

The program must be on the PATH. FILE is the complement in which bdvd would delete
vertices, or with --graph before it the graph itself.
"""
