#include "orders.h"

int main() {
    const OrderService orders(300);
    orders.place("lamp", 2500);
    ship("lamp");
}
