#pragma once

#include <string>

void ship(const std::string& item);

class OrderService {
public:
    explicit OrderService(int postage);

    void place(const std::string& item, int cents) const;

private:
    int postage_;
};
