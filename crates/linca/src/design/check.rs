//! Whether a system is maximal: the proof, or else the fault and a fix.

use num_bigint::BigUint;

use super::fix::{self, Fix};
use super::primitive::polynomial_and_period;
use crate::error::{ErrorKind, Result};
use crate::limits;
use crate::orbits::{Analysis, Bounds, Cycle, Query, Status, analyze, by_algebra, seeds};
use crate::settings::Settings;
use crate::structure::{SharedWork, Structure};
use crate::system::{Polynomial, State, System};

/// The verdict on a system.
#[derive(Clone, Debug)]
pub struct Check {
    pub(crate) system: System,
    pub(crate) period: Bounds,
    pub(crate) finding: Finding,
}

#[derive(Clone, Debug)]
pub(crate) enum Finding {
    /// The polynomial is primitive, if the period is exact. Then these are all the primes of the period.
    Primitive { polynomial: Polynomial, primes: Vec<BigUint> },
    /// The orbits in full. They are maximal only for a nonlinear rule, or for one cell that loses its value.
    Orbits { analysis: Box<Analysis>, shortest: Result<(BigUint, State)>, fix: Option<Fix> },
}

impl Check {
    /// Whether one cycle holds every state but one; `None` where that rests on an unfactored number.
    pub fn maximal(&self) -> Option<bool> {
        match &self.finding {
            Finding::Primitive { .. } => (self.status() == Status::Exact).then_some(true),
            Finding::Orbits { analysis, .. } => analysis.maximal().ok().flatten(),
        }
    }

    /// The least common multiple of the cycle lengths. See [`Check::status`].
    pub fn period(&self) -> &BigUint {
        &self.period.multiple
    }

    /// Whether the period and the cycles are proven. That a system is not maximal always is.
    pub fn status(&self) -> Status {
        if self.unfactored().is_empty() { Status::Exact } else { Status::Conditional }
    }

    /// The cycles of a system that is not maximal, unless they are past a limit.
    pub fn cycles(&self) -> Option<&[Cycle]> {
        match &self.finding {
            Finding::Orbits { analysis, .. } => analysis.cycles().ok(),
            Finding::Primitive { .. } => None,
        }
    }

    /// For a system that is not maximal, the length of its shortest cycle and a state on it.
    /// The one fixed point that a maximal system has too is left aside, if there are other cycles.
    pub fn shortest_cycle(&self) -> Option<(&BigUint, &State)> {
        match &self.finding {
            Finding::Orbits { shortest: Ok((length, seed)), .. } if self.maximal() == Some(false) => {
                Some((length, seed))
            }
            _ => None,
        }
    }

    /// The nearest maximal system that a bounded search found.
    pub fn fix(&self) -> Option<&Fix> {
        match &self.finding {
            Finding::Orbits { fix, .. } => fix.as_ref(),
            Finding::Primitive { .. } => None,
        }
    }

    pub(crate) fn unfactored(&self) -> &[String] {
        match &self.finding {
            Finding::Orbits { analysis, .. } => analysis.unfactored(),
            Finding::Primitive { .. } => &self.period.unfactored,
        }
    }
}

/// Decides whether `system` is maximal. If it is not, finds its cycles, a seed on the shortest, and the nearest fix.
///
/// ```
/// let check = linca::check(&linca::System::taps(&[16, 15, 13, 4], false)?, &linca::Settings::default())?;
/// assert_eq!(check.maximal(), Some(true));
/// # Ok::<(), linca::Error>(())
/// ```
pub fn check(system: &System, settings: &Settings) -> Result<Check> {
    let structure = Structure::new(system, settings);
    let has_polynomial = system.is_affine() && structure.over_field().is_ok();
    if has_polynomial
        && system.cells() <= limits::factored_degree(system.modulus())
        && let Some((polynomial, period)) = polynomial_and_period(&structure)?
    {
        let primes = period.powers().iter().map(|power| power.0.value().clone()).collect();
        let finding = Finding::Primitive { polynomial: Polynomial(polynomial), primes };
        return Ok(Check { system: system.clone(), period: Bounds::of(&period), finding });
    }
    let (analysis, shortest) = if system.is_affine() {
        let analysis = by_algebra(&structure, &Query::all(), &SharedWork::default())?;
        let shortest = analysis
            .summary()
            .and_then(|_| system.check_state_size())
            .and_then(|()| seeds::shortest_cycle(&structure));
        (analysis, shortest.map(|(length, seed)| (length, State(seed))))
    } else {
        let analysis = analyze(system, &Query::all().with_seeds(), settings)?;
        let shortest = shortest_of(analysis.cycles()?);
        (analysis, Ok(shortest))
    };
    // A cancellation may have been taken for the reason to leave a part out.
    settings.watch().check()?;
    let summary = analysis.summary()?;
    let fix = match (has_polynomial && summary.maximal == Some(false)).then(|| fix::nearest(system, settings))
    {
        Some(Err(error)) if error.kind() == ErrorKind::Cancelled => return Err(error),
        found => found.and_then(Result::ok).flatten(),
    };
    let period = summary.period.clone();
    Ok(Check {
        system: system.clone(),
        period,
        finding: Finding::Orbits { analysis: Box::new(analysis), shortest, fix },
    })
}

fn shortest_of(cycles: &[Cycle]) -> (BigUint, State) {
    let lone_fixed_point = |cycle: &Cycle| cycle.length == 1u32.into() && cycle.count == 1u32.into();
    let cycle = cycles.iter().find(|cycle| !lone_fixed_point(cycle)).unwrap_or(&cycles[0]);
    (cycle.length.clone(), cycle.seed.clone().expect("seeds were asked for"))
}
