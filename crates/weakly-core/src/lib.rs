//! Decides whether walks in an embedded graph are weakly simple, with a witness or an explanation.
