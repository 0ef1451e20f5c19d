//! Random and adversarial parameters and initial data.
