import shop.OrderService;

public class Main {
    public static void main(String[] args) {
        new OrderService("FR").place("kettle", 2500);
    }
}
