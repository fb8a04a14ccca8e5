class TaxRates:
    def __init__(self):
        self._percent = {"books": 5, "tools": 20}

    def gross(self, kind, net):
        return net * (100 + self._percent[kind]) / 100
