"""What follows a closed round: its disagreements, how well the panel agrees, and the factors' importance."""
