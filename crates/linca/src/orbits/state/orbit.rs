//! The period and transient of one state.

use num_bigint::BigUint;

use super::cyclic::Cyclic;
use super::{distance, symmetry, vector_in};
use crate::algebra::integer::Factored;
use crate::algebra::poly::order_of_x;
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::limits;
use crate::orbits::{Bounds, Status};
use crate::settings::Settings;
use crate::structure::enumeration::SmallRule;
use crate::structure::{
    Reduction, Ring, Summands, admit_factoring, factor_within_limit, least_power, lifting,
};
use crate::system::{State, System};
use crate::watch::Watch;

/// The orbit of one state.
#[derive(Clone, Debug)]
pub struct Orbit {
    pub(crate) system: System,
    pub(crate) period: Bounds,
    transient: usize,
    symmetry: Option<&'static str>,
    /// Absent if no target was given.
    pub(crate) steps: Option<Option<BigUint>>,
}

impl Orbit {
    /// The length of the cycle that the state reaches. See [`Orbit::status`].
    pub fn period(&self) -> &BigUint {
        &self.period.multiple
    }

    /// A proven divisor of the period; the period itself when that is exact.
    pub fn period_divisor(&self) -> &BigUint {
        &self.period.divisor
    }

    /// Whether the period is proven.
    pub fn status(&self) -> Status {
        self.period.status()
    }

    /// The number of steps to the cycle.
    pub fn transient(&self) -> usize {
        self.transient
    }

    /// The state's symmetry: `mirror` on a line or ring; `left-right`, `top-bottom` or `both` on a grid.
    pub fn symmetry(&self) -> Option<&str> {
        self.symmetry
    }

    /// The least number of steps to the target, if one was given and is ever reached.
    pub fn steps(&self) -> Option<&BigUint> {
        self.steps.as_ref()?.as_ref()
    }
}

/// The orbit of `state` and, given a `target`, the distance to it.
pub fn orbit(system: &System, state: &State, target: Option<&State>, settings: &Settings) -> Result<Orbit> {
    let (state, target) =
        (vector_in(system, state)?, target.map(|target| vector_in(system, target)).transpose()?);
    let symmetry = symmetry::of(system, state);
    if !system.is_affine() {
        let rule = SmallRule::of(system)?;
        let (transient, period) = rule.orbit(rule.number(state), settings.watch())?;
        let position = |target: u32| {
            rule.path(rule.number(state)).take(transient + period).position(|seen| seen == target)
        };
        let steps = target.map(|target| position(rule.number(target)).map(BigUint::from));
        return Ok(Orbit {
            system: system.clone(),
            period: Bounds::exactly(period.into()),
            transient,
            symmetry,
            steps,
        });
    }
    let reductions = Reduction::all(system);
    for reduction in &reductions {
        admit(reduction, settings.watch())?;
        if target.is_some() {
            distance::admit(reduction)?;
        }
    }
    let parts = reductions
        .iter()
        .map(|reduction| PrimaryOrbit::of(reduction, state, settings))
        .collect::<Result<Vec<_>>>()?;
    let period = parts.iter().fold(Factored::one(), |lcm, part| lcm.lcm(&part.period()));
    let transient = parts.iter().map(|part| part.transient).max().unwrap_or(0);
    let steps = target
        .map(|target| distance::between(system, state, target, &parts, settings.watch()))
        .transpose()?;
    Ok(Orbit { system: system.clone(), period: Bounds::of(&period), transient, symmetry, steps })
}

/// Refuses before the state is followed, which takes minutes at the largest sizes.
fn admit(reduction: &Reduction, watch: &Watch) -> Result<()> {
    if reduction.exponent > 1 {
        return lifting::admit(reduction);
    }
    let always_taken = limits::factored_degree(reduction.prime).max(limits::coupled_cells(reduction.prime));
    if reduction.system.cells() <= always_taken || reduction.ring().is_some() {
        return Ok(());
    }
    admit_factoring(&Summands::of(&reduction.system, false, watch)?.minimal_polynomial(), watch)
}

/// The orbit modulo one prime power.
pub(super) struct PrimaryOrbit<'a> {
    pub reduction: &'a Reduction,
    pub transient: usize,
    /// The part of the period that is prime to p.
    pub order: Factored,
    /// The power of p in the period.
    pub power: Factored,
}

impl<'a> PrimaryOrbit<'a> {
    pub fn period(&self) -> Factored {
        self.order.mul(&self.power)
    }

    fn of(reduction: &'a Reduction, state: &Vector, settings: &Settings) -> Result<Self> {
        let state = state.reduced(reduction.system.ring());
        if let Some(ring) = reduction.ring() {
            return Self::on_ring(reduction, &ring, &state, settings);
        }
        let cyclic = Cyclic::new(reduction, &state, settings.watch())?;
        let (mut order, mut transient, mut largest) = (Factored::one(), 0, 0);
        for (factor, multiplicity) in
            factor_within_limit(&cyclic.annihilator.lifted(reduction.prime), settings.watch())?
        {
            if factor.coefficient(0) == 0 {
                transient = multiplicity;
            } else {
                order = order.lcm(&order_of_x(&factor, settings.factorer(), settings.watch())?);
                largest = largest.max(multiplicity);
            }
        }
        if reduction.exponent == 1 {
            return Ok(Self { reduction, transient, order, power: least_power(reduction.prime, largest) });
        }
        Self::by_jumping(reduction, order, transient * reduction.exponent as usize, &|steps| {
            cyclic.jump(&steps.into())
        })
    }

    fn on_ring(reduction: &'a Reduction, ring: &Ring, state: &Vector, settings: &Settings) -> Result<Self> {
        let order = ring.order_of(state, settings)?;
        Self::by_jumping(reduction, order, ring.transient_bound(), &|steps| {
            ring.jump(state, &steps, settings.watch())
        })
    }

    /// Completes an orbit from the part prime to p and a bound on the transient.
    fn by_jumping(
        reduction: &'a Reduction,
        order: Factored,
        bound: usize,
        jump: &dyn Fn(BigUint) -> Result<Vector>,
    ) -> Result<Self> {
        let mut orbit = Self { reduction, transient: bound, order, power: Factored::one() };
        let settled = jump(bound.into())?;
        while jump(orbit.period().value() + bound)? != settled {
            orbit.power = orbit.power.mul(&Factored::of_u64(reduction.prime.into()));
        }
        let (period, mut least) = (orbit.period().value(), 0);
        while least < orbit.transient {
            let middle = least.midpoint(orbit.transient);
            if jump(middle.into())? == jump(&period + middle)? {
                orbit.transient = middle;
            } else {
                least = middle + 1;
            }
        }
        Ok(orbit)
    }
}
