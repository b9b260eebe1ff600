"""Named variants of the inputs, solved together and compared."""
