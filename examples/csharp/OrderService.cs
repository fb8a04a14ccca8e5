namespace Shop
{
    public class OrderService
    {
        public string Country { get; set; } = "DE";

        public void Place(string item, int cents)
        {
            var total = cents + new TaxTable().TaxOn(cents) + Shipping.CostTo(Country);
            Logger.Instance.Write($"{item} costs {total}");
        }
    }
}
