using System;

namespace Shop
{
    public sealed class Logger
    {
        private static readonly Lazy<Logger> Shared = new Lazy<Logger>(() => new Logger());

        private int _lines;

        private Logger()
        {
        }

        public static Logger Instance => Shared.Value;

        public void Write(string text) => Console.WriteLine($"{++_lines} {text}");
    }
}
