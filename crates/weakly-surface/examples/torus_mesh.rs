//! Judges walks on a torus made of quadrilaterals.

use std::error::Error;

use weakly_surface::{Surface, check};

fn main() -> Result<(), Box<dyn Error>> {
    let vertex = |row: usize, column: usize| row % 3 * 3 + column % 3;
    let quad = |row: usize, column: usize| {
        [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(i, j)| vertex(row + i, column + j))
    };
    let torus = Surface::from_faces((0..9).map(|cell| quad(cell / 3, cell % 3)))?;
    println!("genus {}, Euler characteristic {}", torus.genus(), torus.euler_characteristic());

    let row = torus.closed_walk([0, 1, 2])?;
    let column = torus.closed_walk([0, 3, 6])?;
    println!("two curves round one row: {}", check(&torus, &[row.clone(), row.clone()])?.verdict());
    println!("a row and a column: {}", check(&torus, &[row, column])?.verdict());
    Ok(())
}
