"""One exact linear program: the bounded-variable simplex method, on two kinds of basis."""
