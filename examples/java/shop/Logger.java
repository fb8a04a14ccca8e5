package shop;

public final class Logger {
    private int lines;

    private Logger() {}

    private static class Holder {
        static final Logger INSTANCE = new Logger();
    }

    public static Logger getInstance() {
        return Holder.INSTANCE;
    }

    public void write(String text) {
        System.out.println(++lines + " " + text);
    }
}
