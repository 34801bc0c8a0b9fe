"""Sharing a vertical force and two moments among any set of feet (Tikam 2018, 6.35 and 8.3)."""

from collections.abc import Sequence


def distribute(
    feet: Sequence[complex], bearing: Sequence[float], force: float, moment: complex
) -> list[float]:
    """The upward forces of least weighted size that give `force` (N) and `moment`, none pulling.

    Feet are x + iy in metres, and `moment` is the sum of force times position, in N m. `bearing`
    is each foot's willingness, from 0 to 1. Where the feet cannot make the moment without
    pulling, they keep the force and come as near as they can.
    """
    weights = list(bearing)
    while (total := sum(weights)) > 0.0:
        centre = sum(weight * foot for weight, foot in zip(weights, feet, strict=True)) / total
        arms = [foot - centre for foot in feet]
        spread, skew = 0.0, 0j
        for weight, arm in zip(weights, arms, strict=True):
            spread += weight * (arm.real * arm.real + arm.imag * arm.imag)
            skew += weight * arm * arm
        # The small addition leaves out the moment that feet in a line cannot make.
        spread += 1e-9 * total
        lean = moment - force * centre
        slope = 2 * (spread * lean - skew * lean.conjugate()) / (spread**2 - abs(skew) ** 2)
        forces = [
            weight * (force / total + slope.real * arm.real + slope.imag * arm.imag)
            for weight, arm in zip(weights, arms, strict=True)
        ]
        least = min(forces)
        if least >= 0.0:
            return forces
        weights[forces.index(least)] = 0.0
    return weights
