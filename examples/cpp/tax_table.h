#pragma once

class TaxTable {
public:
    int withTax(int cents) const { return cents + cents * percent_ / 100; }

private:
    int percent_ = 20;
};
