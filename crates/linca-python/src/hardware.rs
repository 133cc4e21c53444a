//! The options of `emit`, from a dict.

use linca::{BigUint, Hardware, parse};
use pyo3::prelude::*;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct HardwareOptions {
    name: Option<String>,
    seed: Option<String>,
    steps_per_clock: Option<String>,
    shifter: Option<(String, BigUint)>,
    misr: bool,
    responses: Option<String>,
    testbench: bool,
    count: Option<String>,
}

impl HardwareOptions {
    pub fn read(self, system: &linca::System) -> linca::Result<Hardware> {
        let mut hardware =
            self.name.iter().fold(Hardware::default(), |hardware, name| hardware.with_name(name));
        if let Some(seed) = self.seed {
            hardware = hardware.with_seed(parse::state(&seed, system)?);
        }
        if let Some(steps) = self.steps_per_clock {
            hardware = hardware.with_steps_per_clock(parse::count(&steps)?);
        }
        if let Some((channels, separation)) = self.shifter {
            hardware = hardware.with_phase_shifter(parse::count(&channels)?, separation);
        }
        if let Some(responses) = self.responses {
            hardware = hardware.with_responses(parse::responses(&responses, system.cells())?);
        }
        if let Some(count) = self.count {
            hardware = hardware.with_count(parse::count(&count)?);
        }
        hardware = if self.misr { hardware.with_misr() } else { hardware };
        Ok(if self.testbench { hardware.with_testbench() } else { hardware })
    }
}
