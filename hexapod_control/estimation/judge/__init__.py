"""What went wrong. A symptom has several causes, and the world's are weighed before the robot's."""
