"""What the gaits that feel for the ground share: probing, searching and the body's height."""
