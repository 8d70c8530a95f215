# An invented port on the Makran coast. Its terrain, structures, people and prices are all invented.
name: example
