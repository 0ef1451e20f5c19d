//! The known ways in which a step that looks safe grows, each tried with what should and should not cure it.

use super::case::Flags;
use super::limits::{D2Q9, LINE};
use crate::Result;
use crate::gas::{GasStep, GasWitness, Growth};
use crate::model::named_enum;
use crate::numeric::parallel;
use crate::scheme::gas::GasParams;
use crate::stability::amplification::{Criterion, Decision};
use crate::stability::search::Search;
use Role::{Cure, NoCure};

named_enum! {
    /// What the text says of a trial.
    pub(in crate::report) enum Role {
        Witness = "the witness",
        NoCure = "no cure",
        Cure = "a cure",
    }
}

struct Plan {
    id: &'static str,
    /// The case that grows.
    flags: &'static [&'static str],
    /// What is changed in it, one trial each.
    changes: &'static [(Role, &'static str)],
}

const FINE_GRID: &str = "--nodes 32 --dc 0.4 --centre 0 --internal 2";

const PLANS: [Plan; 6] = [
    Plan {
        id: "above-mach-1",
        flags: &["--scheme ugks2", FINE_GRID, "--mach 1.04 --ratio 1e4 --cfl 0.5"],
        changes: &[
            (NoCure, "--cfl 0.05"),
            (NoCure, "--nodes 64 --dc 0.2"),
            (NoCure, "--scheme dugks-upwind"),
            (NoCure, "--scheme dugks-upwind --prandtl 0.6667"),
            (Cure, "--prandtl 0.6667"),
            (Cure, "--scheme dugks"),
            (Cure, "--ratio 100"),
        ],
    },
    Plan {
        id: "resting-velocity",
        flags: &["--scheme ugks2", FINE_GRID, "--nodes 33 --tie 1 --mach -0.1 --ratio 1e4 --cfl 0.5"],
        changes: &[
            (NoCure, "--scheme dugks-upwind --prandtl 0.6667"),
            (Cure, "--tie 0.5"),
            (Cure, "--nodes 32"),
            (Cure, "--prandtl 0.6667"),
        ],
    },
    Plan {
        id: "coarse-grid",
        flags: &["--scheme ugks2 --model isothermal --quadrature gauss-hermite --nodes 3 --a 1 --ratio 100 --cfl 0.5"],
        changes: &[(NoCure, "--scheme dugks-upwind"), (Cure, "--nodes 16"), (Cure, "--scheme dugks")],
    },
    Plan {
        id: "prandtl-above-1",
        flags: &["--scheme ugks2", LINE, "--mach 0.3 --prandtl 1.5 --ratio 5 --cfl 0.5"],
        changes: &[(NoCure, "--cfl 0.05"), (Cure, "--ratio 3"), (Cure, "--scheme dugks")],
    },
    Plan {
        id: "fastest-speed-rule",
        flags: &["--scheme dugks", D2Q9, "--ratio 0.1 --cfl 1.2728"],
        changes: &[
            (NoCure, "--scheme ugks2"),
            (NoCure, "--ratio 0.001 --cfl 0.95"),
            (Cure, "--scheme ugks2 --cfl 1"),
            (Cure, "--ratio 0.001 --cfl 0.7"),
        ],
    },
    Plan {
        id: "no-tangential-slopes",
        flags: &["--scheme ugks2-normal", D2Q9, "--ratio 100 --cfl 0.8"],
        changes: &[(NoCure, "--cfl 0.1"), (Cure, "--scheme ugks2"), (Cure, "--ratio 5")],
    },
];

pub(in crate::report) struct Trial {
    pub role: Role,
    /// The flags that differ from the witness's.
    pub change: &'static str,
    pub flags: Flags,
    pub params: GasParams,
    pub decision: Decision,
    /// The fastest growth of an eigenvalue.
    pub growth: Option<Growth>,
    /// That growth, if time stepping confirms it.
    pub witness: Option<GasWitness>,
}

impl Trial {
    fn run(case: &Flags, role: Role, change: &'static str) -> Result<Self> {
        let flags = case.with(change);
        let params = flags.params()?;
        let decision = Search::new(Criterion::Spectrum).decide(&GasStep::new(&params)).decision;
        let growth = if decision == Decision::Unstable { Growth::fastest(&params) } else { None };
        let witness = growth.as_ref().and_then(|growth| growth.witness().ok());
        Ok(Self { role, change, flags, params, decision, growth, witness })
    }

    /// Whether a cure is stable, and anything else has a witness.
    pub fn is_as_planned(&self) -> bool {
        if self.role == Cure { self.decision == Decision::Stable } else { self.witness.is_some() }
    }
}

pub(in crate::report) struct Pitfall {
    pub id: &'static str,
    /// The witness comes first.
    pub trials: Vec<Trial>,
}

impl Pitfall {
    pub fn all() -> Result<Vec<Self>> {
        parallel::each(&PLANS, &Self::try_out).into_iter().collect()
    }

    fn try_out(plan: &Plan) -> Result<Self> {
        let case = Flags::new(&plan.flags.join(" "));
        let changes = [(Role::Witness, "")].iter().chain(plan.changes);
        let trials = changes.map(|&(role, change)| Trial::run(&case, role, change));
        Ok(Self { id: plan.id, trials: trials.collect::<Result<_>>()? })
    }

    pub fn is_confirmed(&self) -> bool {
        self.trials.iter().all(Trial::is_as_planned)
    }
}
