//! Time steps for the schemes of a gas: second-order UGKS and DUGKS.
