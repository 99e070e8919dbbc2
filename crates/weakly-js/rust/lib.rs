//! The WebAssembly half of the package. It imports nothing, and shares three buffers with `src/engine.ts`.
//!
//! JavaScript fills the buffers of a question, and calls [`run`]. Shapes cross as flat [numbers](flat), which is many times
//! faster than visiting JavaScript's objects from here, and needs no generated glue.

mod call;
mod flat;
mod mending;
mod options;
mod reports;

use std::cell::RefCell;

use call::{Answer, Question};

#[derive(Default)]
struct Buffers {
    numbers: Vec<f64>,
    bytes: Vec<u8>,
    answer: Answer,
    /// The address and length of the answer's numbers, text and lines.
    table: [[usize; 2]; 3],
}

thread_local! {
    static BUFFERS: RefCell<Buffers> = RefCell::default();
}

/// Makes room for a question's numbers, and keeps those that are there.
#[unsafe(no_mangle)]
pub extern "C" fn numbers(count: usize) -> *mut f64 {
    BUFFERS.with_borrow_mut(|Buffers { numbers, .. }| {
        numbers.resize(count, 0.0);
        numbers.as_mut_ptr()
    })
}

/// Makes room for a question's options, and then its text.
#[unsafe(no_mangle)]
pub extern "C" fn bytes(count: usize) -> *mut u8 {
    BUFFERS.with_borrow_mut(|Buffers { bytes, .. }| {
        bytes.resize(count, 0);
        bytes.as_mut_ptr()
    })
}

/// Answers the question in the buffers. The table that it returns holds until the next call.
#[unsafe(no_mangle)]
pub extern "C" fn run(
    call: usize,
    flags: u32,
    number_count: usize,
    options_length: usize,
) -> *const [[usize; 2]; 3] {
    BUFFERS.with_borrow_mut(|Buffers { numbers, bytes, answer, table }| {
        let mut text = std::mem::take(bytes);
        let options: Vec<_> = text.drain(..options_length).collect();
        answer.clear();
        let numbers = &numbers[..number_count];
        if let Err(failure) = call::answer(Question { call, flags, numbers, options, text }, answer)
        {
            answer.clear();
            answer.tell(&call::Line::Fatal(failure));
        }
        fn span<T>(items: &[T]) -> [usize; 2] {
            [items.as_ptr().expose_provenance(), items.len()]
        }
        *table = [span(&answer.numbers), span(&answer.text), span(&answer.messages.results)];
        &raw const *table
    })
}
