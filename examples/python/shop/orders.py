from .logger import Logger
from .rates import TaxRates
from .shipping import shipping_fee


class OrderService:
    def place(self, kind, net):
        gross = TaxRates().gross(kind, net)
        total = gross + shipping_fee(gross)
        Logger.get_instance().write(f"{kind}: {total:.2f}")
        return total
