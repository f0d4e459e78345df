//! Small tables whose ends or weights are easy to mistake.

use bdvd_formats::{Source, read};

/// The numbers of vertices and edges, or the refusal. `flags` are as they would be typed.
fn size(text: &str, flags: &str) -> Result<[usize; 2], String> {
    let hints = crate::offers(flags).pop().unwrap_or_default();
    let source = Source::from_bytes("unnamed", text.replace('/', "\n").as_bytes());
    let reading = read(&source, &hints, None).map_err(|error| format!("{error:#}"))?;
    Ok([reading.graph.vertex_count(), reading.graph.edge_count()])
}

#[test]
fn a_refusal_lists_each_pair_with_its_vertices_and_the_largest_first() {
    for (text, listed) in [
        (
            "60 7 8 cook cook/80 7 9 cook guest/80 8 5 cook host/120 9 5 guest host/140 7 8 cook cook",
            "; --columns 2,3 gives 4 vertices; --columns 4,5 gives 3 vertices;",
        ),
        (
            "60 7 8 2A 2A/80 7 9 2A 2A/80 8 5 2A 2A/120 9 5 2A 2A",
            "; --columns 2,3 gives 4 vertices;",
        ),
        (
            "1 1 21 22/1 2 21 23/2 2 23 24/2 1 24 22/1 1 22 25",
            "; --columns 3,4 gives 5 vertices; --columns 1,2 gives 2 vertices",
        ),
        (
            "9 1 7 1 1/7 1 5 1 1/9 2 4 2 1/4 2 5 2 1/6 2 9 1 1/5 2 6 2 1",
            "; --columns 1,3 gives 5 vertices; --columns 2,4 gives 2 vertices;",
        ),
        ("t,i,j,remark/20,7,8,/40,7,9,/60,8,5,late/80,9,5,/100,5,7,", "; --columns 2,3 gives 4"),
    ] {
        let refusal = size(text, "").unwrap_err();
        assert!(refusal.contains(listed), "{refusal}");
    }
}

#[test]
fn ordinary_tables_need_no_flag() {
    for (text, expected) in [
        ("1 0 90/2 0 45/3 1 70/4 3 65/5 3 80", [6, 5]),
        ("1 3 90/2 3 45/4 1 70/5 2 65/6 2 80", [6, 5]),
        ("0 ash elm/1 ash oak/2 elm oak/3 oak yew", [4, 4]),
        ("type,pump,valve/old,ash,elm/new,elm,oak/old,oak,ash", [3, 3]),
        (",0,1/0,0,1/1,1,2", [3, 2]),
        (",0,1,2/0,0,1,5/1,1,2,3/2,2,3,4", [4, 3]),
        (",0,1/0,0,1/1,0,2/2,1,2/3,2,3/4,3,4", [5, 5]),
        // A matrix as pandas writes it.
        (",0,1,2/0,0,2,0/1,2,0,3/2,0,3,0", [3, 2]),
        ("1 2 1/2 3 1/3 5 1/1 5 1", [4, 4]),
        ("1 2 0/2 3 1/3 5 2/1 5 1", [4, 4]),
    ] {
        assert_eq!(size(text, ""), Ok(expected), "{text}");
    }
}

#[test]
fn a_column_of_0_and_1_needs_a_least_weight() {
    for text in [
        "4 5 1/4 6 0/5 6 1/6 7 0",
        "source,target,linked/a,b,1.0/a,c,0.0/b,c,1.0/c,d,0.0",
        ",u1,u2,linked/0,a,b,True/1,a,c,False/2,b,c,True/3,c,d,False",
    ] {
        assert!(size(text, "").unwrap_err().contains("--min-weight 1"), "{text}");
        assert_eq!(size(text, "--min-weight 1"), Ok([4, 2]), "{text}");
        assert_eq!(size(text, "--min-weight 0"), Ok([4, 4]), "{text}");
    }
    let matrix = "%%MatrixMarket matrix coordinate integer symmetric/3 3 2/2 1 0/3 2 1";
    assert_eq!(size(matrix, ""), Ok([3, 2]));
    assert!(size(matrix, "--min-weight 1").unwrap_err().contains("only to a table"));
}

#[test]
fn a_least_weight_leaves_out_rows_and_keeps_their_vertices() {
    let scored = "gene1 gene2 year text_score/a b 1990 900/a c 2010 150/b d 2020 700";
    for (text, flags, expected) in [
        ("a b 0.9/a c 0.2/b d 0.5", "--min-weight 0.5", [4, 2]),
        ("a b 0.9/a c -0.2/b d -0.5", "--min-weight -0.3", [4, 2]),
        ("a b {'weight': 3}/a c {'kind': 1, 'weight': 1}", "--min-weight 2", [3, 1]),
        ("% sym/% 3 4 4/1 2 5 99/2 3 1 99/3 4 5 1", "--min-weight 2", [4, 2]),
        ("a b Inf/a c -inf/b d 3", "--min-weight 1 --columns 2,1", [4, 2]),
        ("9 a b/2 a c/7 b d", "--min-weight 5", [4, 2]),
        (scored, "--min-weight 800", [4, 1]),
        (scored, "--min-weight 2000 --columns 1,2,year", [4, 2]),
        (scored, "--min-weight 9999", [4, 0]),
    ] {
        assert_eq!(size(text, flags), Ok(expected), "{text} {flags}");
    }
    assert!(size("a b/b c", "--min-weight 1").unwrap_err().contains("no column of weights"));
    let dirty = "from,to,weight,year/a,b,?,1990/b,c,2,1991";
    assert!(size(dirty, "--min-weight 1").unwrap_err().contains("is no weight"));
    assert!(size("a,b,2/b,c,NA", "--min-weight 1").unwrap_err().contains("line 2"));
}
