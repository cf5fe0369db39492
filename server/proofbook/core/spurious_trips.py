"""How often a voted group trips the plant when there is no demand. Rates are per hour."""

import math

from proofbook.core.pfd import Channel, Vote


def spurious_trip_rate(
    vote: Vote, channel: Channel, *, lambda_s: float, beta: float, detected_fault_trips: bool
) -> float:
    """Trips an hour. λsp is λS, plus λDD where a detected fault trips.

        1ooN: N · λsp
        MooN: β·λsp + N!/((N-M)!·(M-1)!) · λsp^M · MTTR^(M-1)

    >>> switch = Channel(lambda_du=1e-7, lambda_dd=0, test_interval_h=8760)
    >>> spurious_trip_rate(Vote(1, 2), switch, lambda_s=2e-6, beta=0.02, detected_fault_trips=False)
    4e-06
    """
    lambda_sp = lambda_s + (channel.lambda_dd if detected_fault_trips else 0.0)
    if vote.needed == 1:
        return vote.channels * lambda_sp
    orders = vote.needed * math.comb(vote.channels, vote.needed)
    return beta * lambda_sp + orders * lambda_sp * (lambda_sp * channel.mttr_h) ** (vote.needed - 1)
