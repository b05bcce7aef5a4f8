"""The work and memory that checker/condensate will need, from the sizes in a certificate alone.

No theorem depends on this file: a wrong estimate can only make a check slow, or refuse it.
"""

from ...reading.limits import Cost
from .witnesses import CondensateCertificate


def cost(certificate: CondensateCertificate) -> Cost:
    """In the units of limits.py."""
    orders = [each.order for segment in certificate.segments for each in segment.locations()]
    return Cost(sum(20 * n**2 + n**3 // 20 for n in orders), 1000 * max(orders) ** 2)
