//! Jumps of any distance, at a cost that grows with the digits of the distance.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::cyclic::{Cyclic, power_of_x};
use super::vector_in;
use crate::algebra::vector::Vector;
use crate::error::{Error, Result};
use crate::limits;
use crate::orbits::not_linear;
use crate::settings::Settings;
use crate::structure::enumeration::SmallRule;
use crate::structure::{Reduction, Structure};
use crate::system::{Polynomial, State, System};
use crate::watch::Watch;

/// A jump on a ring costs about as much as this many plain steps.
const STEPS_PER_RING_JUMP: usize = 1024;

/// `state` after `steps` steps. A negative number goes back along a cycle, so it needs a state on one.
pub fn step(system: &System, state: &State, steps: &BigInt, settings: &Settings) -> Result<State> {
    let (state, watch) = (vector_in(system, state)?, settings.watch());
    if !system.is_affine() {
        return nonlinear(system, state, steps, watch).map(State);
    }
    let (ring, mut sum) = (system.ring(), Vector::zero(system.ring(), system.cells()));
    for reduction in Reduction::all(system) {
        // Chinese remainders: this weight is 1 modulo the one prime power and 0 modulo the others.
        let (own, others) = (reduction.system.ring(), ring.modulus() / reduction.system.modulus());
        let weight =
            others * own.inverse(own.reduce(others.into())).expect("distinct prime powers are coprime");
        sum.add_multiple(&jump(&reduction, state.reduced(own), steps, watch)?.reduced(ring), weight);
    }
    Ok(State(sum))
}

fn jump(reduction: &Reduction, mut state: Vector, steps: &BigInt, watch: &Watch) -> Result<Vector> {
    let (system, ring) = (&reduction.system, reduction.ring());
    // Finding the state's annihilator and applying a polynomial take three steps for each cell.
    let break_even = if ring.is_some() { STEPS_PER_RING_JUMP } else { 3 * system.cells() };
    if let Some(steps) = steps.to_usize().filter(|&steps| steps <= break_even.min(most_plain_steps(system))) {
        system.advance(&mut state, steps as u64, watch)?;
        return Ok(state);
    }
    let Some(ring) = ring else {
        let cyclic = Cyclic::new(reduction, &state, watch)?;
        return if steps.sign() == Sign::Minus && !cyclic.is_on_cycle() {
            Err(no_past())
        } else {
            cyclic.jump(steps)
        };
    };
    if steps.sign() != Sign::Minus {
        return ring.jump(&state, steps.magnitude(), watch);
    }
    let multiple = ring.common_multiple();
    if ring.jump(&state, &multiple, watch)? != state {
        return Err(no_past());
    }
    ring.jump(&state, steps.mod_floor(&multiple.into()).magnitude(), watch)
}

fn most_plain_steps(system: &System) -> usize {
    limits::plain_cell_steps(system.modulus()) / system.cells().max(limits::LEAST_CELLS_PER_STEP)
}

fn nonlinear(system: &System, state: &Vector, steps: &BigInt, watch: &Watch) -> Result<Vector> {
    let Ok(rule) = SmallRule::of(system) else {
        let most = most_plain_steps(system);
        let Some(steps) = steps.to_usize().filter(|&steps| steps <= most) else {
            return Err(Error::limit(format!(
                "this rule is not linear or affine, so no algebra can jump; past {} cells it takes 0 to {most} plain steps",
                limits::ENUMERATED_CELLS
            )));
        };
        let mut state = state.clone();
        return system.advance(&mut state, steps as u64, watch).map(|()| state);
    };
    let start = rule.number(state);
    let (transient, period) = rule.orbit(start, watch)?;
    if steps.sign() == Sign::Minus && transient > 0 {
        return Err(no_past());
    }
    let on_cycle = || transient + (steps - transient).mod_floor(&period.into()).to_usize().unwrap_or(0);
    let steps = steps.to_usize().filter(|&steps| steps < transient).unwrap_or_else(on_cycle);
    Ok(rule.vector((0..steps).fold(start, |state, _| rule.step(state))))
}

fn no_past() -> Error {
    Error::input(
        "this state is not on a cycle, so it has no single past: it has no predecessor, or several, and none is on \
         a cycle. `preimages` lists them",
    )
}

/// The polynomial that jumps every state of a system by the same distance.
#[derive(Clone, Debug)]
pub struct JumpPolynomial {
    pub(crate) system: System,
    polynomial: Polynomial,
}

impl JumpPolynomial {
    /// x^T modulo the minimal polynomial of the linear part.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }
}

/// x^`steps` modulo the minimal polynomial. The sum of its coefficients times U^i jumps that far.
pub fn jump_polynomial(system: &System, steps: &BigInt, settings: &Settings) -> Result<JumpPolynomial> {
    if !system.is_affine() {
        return not_linear();
    }
    let minimal = Structure::new(system, settings).over_field()?.summands()?.minimal_polynomial();
    if steps.sign() == Sign::Minus && minimal.coefficient(0) == 0 {
        return Err(Error::input(
            "this system is not invertible, so no polynomial goes back; a state on a cycle can, so give one",
        ));
    }
    Ok(JumpPolynomial {
        system: system.clone(),
        polynomial: Polynomial(power_of_x(&minimal, steps, settings.watch())?),
    })
}
