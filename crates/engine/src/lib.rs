//! The state machine of a move, and the one API that both front ends call.
