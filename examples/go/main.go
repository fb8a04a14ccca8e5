package main

import "shop/orders"

func main() {
	service := orders.NewService("Harbour")
	service.Place(1250)
	service.Place(7200)
}
