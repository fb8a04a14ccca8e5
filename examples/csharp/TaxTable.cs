namespace Shop
{
    public class TaxTable
    {
        private readonly int _percent = 19;

        public int TaxOn(int cents) => cents * _percent / 100;
    }
}
