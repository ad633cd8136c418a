"""What a catalogue costs on the factory's beds or in its moulds, and the plan of its casts."""
