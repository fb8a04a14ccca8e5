#include "orders.h"

#include "logger.h"
#include "tax_table.h"

static void printLabel(const std::string& item) {
    Logger::getInstance().write("label for " + item);
}

void ship(const std::string& item) {
    printLabel(item);
}

OrderService::OrderService(int postage) : postage_(postage) {}

void OrderService::place(const std::string& item, int cents) const {
    TaxTable taxes;
    const int total = taxes.withTax(cents) + postage_;
    Logger::getInstance().write(item + " costs " + std::to_string(total));
}
