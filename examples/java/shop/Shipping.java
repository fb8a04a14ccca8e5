package shop;

final class Shipping {
    static int costTo(String country) {
        return country.equals("DE") ? 0 : surcharge(country);
    }

    private static int surcharge(String country) {
        Logger.getInstance().write("shipping abroad to " + country);
        return 490;
    }
}
