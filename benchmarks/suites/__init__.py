"""One comparison to a file. Each runs ours and the peer in turn, and checks that they agree."""
