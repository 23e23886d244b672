"""What every package may use: reading arguments and text, and writing folders safely."""
