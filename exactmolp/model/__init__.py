"""Problems, games, certificates and exact numbers: frozen data on the standard library alone."""
