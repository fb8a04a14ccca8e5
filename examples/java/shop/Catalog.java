package shop;

import java.util.List;

public final class Catalog {
    private static Catalog instance;

    private final List<String> items = List.of("kettle", "teapot");

    private Catalog() {}

    public static Catalog getInstance() {
        if (instance == null) {
            instance = new Catalog();
        }
        return instance;
    }

    public boolean has(String item) {
        return items.contains(item);
    }
}
