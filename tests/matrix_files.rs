//! Matrices whose first cells could be lost or mistaken, read through the public interface.

use mtsolve::{Input, Instance, Matrix};

/// The clauses for a transversal, which tell the shape and which cells are alike; and the warnings.
fn read(name: &str, text: &str) -> (String, Vec<String>) {
    let (mut input, mut cnf) = (Input::from_bytes(name, text), Vec::new());
    Instance::latin(Matrix::read(&mut input).unwrap()).write_cnf(&mut cnf).unwrap();
    (String::from_utf8(cnf).unwrap(), input.warnings().to_vec())
}

#[test]
fn neither_pythons_repr_nor_a_failed_cell_changes_the_matrix() {
    for text in ["array([[0, 1],\n       [1, 0]])", "#N/A,1\n1,#N/A\n"] {
        assert_eq!(read("m", text), read("m", "0 1\n1 0\n"), "{text}");
    }
}

#[test]
fn what_pandas_may_have_numbered_gets_a_warning() {
    for (text, warning) in [
        ("0,1,2\n5,6,7\n", "m.csv:1: the first row is read as colors"),
        ("0,5,6\n1,6,5\n", "m.csv:1: the first column is read as colors"),
    ] {
        let (cnf, warnings) = read("m.csv", text);
        assert!(warnings.len() == 1 && warnings[0].starts_with(warning), "{warnings:?}");
        assert_eq!(read("m.txt", text), (cnf, vec![]));
    }
    assert_eq!(read("m.csv", "0,1\n1,0\n"), read("m.txt", "0 1\n1 0\n"));
}
