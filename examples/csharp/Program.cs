using Shop;

class Program
{
    static void Main()
    {
        new OrderService { Country = "FR" }.Place("kettle", 2500);
    }
}
