package shop;

public class TaxTable {
    private final int percent = 19;

    public int taxOn(int cents) {
        return cents * percent / 100;
    }
}
