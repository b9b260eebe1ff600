"""The methods that prove something: enumeration, the published model, column generation and bounds."""
