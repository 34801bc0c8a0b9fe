"""`hexapod tune`, of which no Python name is public.

`space` says which values are searched, and `population` on which robots and ground. `scoring` turns
a walk into a cost. `search` runs Optuna, with its results kept by `study_file`, and `trend` fits
curves to them. `comparison` judges the winner on new robots, and `output` writes it. `likeness`
measures a recorded robot's servos.
"""
