//! Reading and writing states, witnesses and stencils.

mod atomic;

pub(crate) use atomic::write_atomically;
