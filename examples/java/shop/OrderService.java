package shop;

public class OrderService {
    private final String country;

    public OrderService(String country) {
        this.country = country;
    }

    public void place(String item, int cents) {
        int total = cents + new TaxTable().taxOn(cents) + Shipping.costTo(country);
        Logger.getInstance().write(item + " costs " + total);
    }
}
