//! Tests that drive the real binary.

mod browser;
mod commands;
mod corpus;
mod experiments;
mod history;
mod manual;
mod mutants;
mod other_solvers;
mod reproduce;
mod sandbox;
mod slurm;
