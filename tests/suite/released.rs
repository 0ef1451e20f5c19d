//! Names of the released library that the manual no longer shows.

use ugks_verify::gas::{Catch, Conduct, Culprit, GasHunt, GasMargin, GasQuarry, GasScheme, GasSettings, Growth};
use ugks_verify::stability::reading::{Decision, Reading};

#[test]
fn a_program_that_uses_the_released_names_gets_the_same_answers() {
    let mut settings = GasSettings::new(GasScheme::Dvm);
    (settings.nodes, settings.cfl) = (Some(9), Some(8.0));
    let margin = GasMargin::of(&settings.params().unwrap()).unwrap();
    let (conduct, culprit): (&Conduct, Option<&Culprit>) = (&margin.conduct, margin.culprit.as_ref());
    assert_eq!((conduct, culprit), (margin.chosen_step(), margin.growing_mode()));
    assert_eq!(Reading::decided(conduct.decision).decision, Decision::Unstable);
    assert!(conduct.growth.as_ref().and_then(Growth::culprit).is_some());
    let quarry: GasQuarry = GasHunt::new(settings, 1).run(&|| false, &mut |_: &Catch| Ok(())).unwrap();
    assert_eq!(&quarry.catches[0].culprit, quarry.catches[0].mode());
}
