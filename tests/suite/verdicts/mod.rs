//! No wrong verdict, for built-in schemes and for those of library users.
