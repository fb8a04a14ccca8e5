namespace Shop
{
    static class Shipping
    {
        public static int CostTo(string country) => country == "DE" ? 0 : Surcharge(country, express: false);

        private static int Surcharge(string country, bool express = true)
        {
            Logger.Instance.Write($"shipping abroad to {country}");
            return express ? 990 : 490;
        }
    }
}
