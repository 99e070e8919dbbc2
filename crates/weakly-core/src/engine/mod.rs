//! Sections 3, 5 and 6 of the paper: expand every node, then useful segments until only cycles remain.

mod cycles;
mod disc;
mod expand;
mod index;
mod input;
mod journal;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use index::End;
use index::SegmentId;
pub(crate) use input::{Input, Obstruction};
use journal::{Journal, NoJournal, Record};
use state::State;

pub(crate) fn decide(input: &Input) -> Result<(), Obstruction> {
    reduce(input, &mut NoJournal).map(drop)
}

/// Decides, and for a "yes" puts the strands of every input segment in order.
pub(crate) fn arrange(input: &Input) -> Result<Orders, Obstruction> {
    let mut journal = Journal::default();
    let mut state = reduce(input, &mut journal)?;
    journal.replay(&mut state);
    Ok(Orders { state, step_count: input.steps.len() as u32 })
}

fn reduce<R: Record>(input: &Input, journal: &mut R) -> Result<State, Obstruction> {
    let mut state = State::new(input);
    let mut disc = disc::Disc::default();
    expand::all_nodes(&mut state, &mut disc, input)?;
    expand::useful_segments(&mut state, &mut disc, journal, input.twisted.len())?;
    cycles::check(&mut state, R::WANTS_ORDERS)?;
    tracing::trace!(steps = input.steps.len(), strands_visited = state.strands_visited);
    Ok(state)
}

pub(crate) struct Orders {
    state: State,
    step_count: u32,
}

impl Orders {
    /// The steps along an input segment, counter-clockwise round its first end.
    pub(crate) fn steps_along(&self, segment: SegmentId) -> impl Iterator<Item = u32> {
        // Strands with higher numbers are the added way back along open walks, and are no steps of the input.
        let numbers = self.state.strands_of(segment).map(|strand| strand.index() as u32);
        numbers.filter(|&step| step < self.step_count)
    }
}
