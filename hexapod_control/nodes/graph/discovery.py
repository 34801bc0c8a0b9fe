"""Who can find the graph, which the environment decides."""

import os

RANGE = "ROS_AUTOMATIC_DISCOVERY_RANGE"
_LOCALHOST_ONLY = "ROS_LOCALHOST_ONLY"  # all that Humble has; later it still overrides the range


def set_discovery(network: bool) -> None:
    """Give this process, and all that it starts, the `discovery_variables`."""
    os.environ.update(discovery_variables(network))


def discovery_variables(network: bool) -> dict[str, str]:
    """They open discovery to the network, or keep it on this machine unless the user has chosen."""
    distribution = os.environ.get("ROS_DISTRO")
    humble = distribution == "humble"
    name, local, everywhere = (
        (_LOCALHOST_ONLY, "1", "0") if humble else (RANGE, "LOCALHOST", "SUBNET")
    )
    # The setup script that names the distribution also opens discovery, so that is no choice.
    unchosen = ("", everywhere) if distribution else ("",)
    if network:
        return {_LOCALHOST_ONLY: "", name: everywhere}  # empty is off
    return {name: local} if os.environ.get(name, "") in unchosen else {}


def is_plainly_local() -> bool:
    """Whether the range alone keeps discovery on this machine, with no peer or server named."""
    extras = ("ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER")
    return (
        os.environ.get(RANGE) == "LOCALHOST"
        and os.environ.get("ROS_DISTRO") != "humble"
        and os.environ.get(_LOCALHOST_ONLY) != "1"
        and not any(map(os.environ.get, extras))
    )


def who_can_reach(domain_id: int) -> str:
    """A sentence for the operator, about this process."""
    variables = os.environ
    domain = f"ROS domain {domain_id}"
    if "zenoh" in variables.get("RMW_IMPLEMENTATION", ""):
        return f"whoever reaches your Zenoh router can drive it in {domain}"
    if server := variables.get("ROS_DISCOVERY_SERVER"):
        return f"whoever reaches the discovery server {server} can drive it"
    if variables.get(_LOCALHOST_ONLY) == "1":
        return f"only this machine can drive it, in {domain}"
    humble = variables.get("ROS_DISTRO") == "humble"
    scope = "" if humble else variables.get(RANGE, "")
    if scope == "OFF":
        return f"no other program can find it, because {RANGE} is OFF"
    if scope == "LOCALHOST":
        if peers := variables.get("ROS_STATIC_PEERS"):
            return f"this machine and {peers} (ROS_STATIC_PEERS) can drive it, in {domain}"
        return f"only this machine can drive it, in {domain}"
    cure = f"{_LOCALHOST_ONLY}=1" if humble else f"{RANGE}=LOCALHOST"
    hint = f"without the option network, {cure} keeps it on this machine"
    return f"anyone on the network can drive it, in {domain} ({hint})"
