from shop.orders import OrderService


def main():
    service = OrderService()
    service.place("books", 20)
    service.place("tools", 80)


if __name__ == "__main__":
    main()
