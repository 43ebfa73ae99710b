// Runs a contest-style Java solution on standard input, as grader.cpp does for C++.
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;

public class grader {
    private static final PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out));
    private static final byte[] buffer = new byte[1 << 16];
    private static int at, filled, n, m;
    private static int[][] allocation;

    private static int readByte() throws IOException {
        if (at == filled) {
            at = 0;
            filled = Math.max(System.in.read(buffer), 0);
        }
        return filled == 0 ? -1 : buffer[at++];
    }

    private static int readNumber() throws IOException {
        int value = 0;
        for (int c = readByte(); c >= '0'; c = readByte()) value = value * 10 + (c - '0');
        return value;
    }

    // Not an exception, which the solution could catch.
    private static void fault(String kind, String cause) {
        out.println("!" + kind + " " + cause);
        out.flush();
        Runtime.getRuntime().halt(0);
    }

    public static void allocate_tickets(int[][] s) {
        if (allocation != null) fault("called_twice", "allocate_tickets was called twice");
        int rows = s == null ? 0 : s.length;
        if (rows != n) fault("wrong_shape", "allocate_tickets got " + rows + " rows, but n = " + n);
        allocation = new int[n][];
        for (int i = 0; i < n; i++) {
            int entries = s[i] == null ? 0 : s[i].length;
            if (entries != m)
                fault("wrong_shape", "allocate_tickets got " + entries + " entries in row " + i + ", but m = " + m);
            allocation[i] = s[i].clone();  // the solution may go on to change its own
        }
    }

    public static void main(String[] arguments) throws Exception {
        System.setOut(System.err);  // what the solution prints is debugging
        n = readNumber();
        m = readNumber();
        int k = readNumber();
        int[][] x = new int[n][m];
        for (int[] row : x)
            for (int j = 0; j < m; j++) row[j] = readNumber();

        long total = new tickets().find_maximum(k, x);
        if (allocation == null) fault("not_called", "find_maximum returned without calling allocate_tickets");

        out.println(total);
        StringBuilder line = new StringBuilder();
        for (int[] row : allocation) {
            line.setLength(0);
            for (int round : row) line.append(round).append(' ');
            line.setCharAt(line.length() - 1, '\n');
            out.write(line.toString().getBytes("ISO-8859-1"));
        }
        out.flush();
        Runtime.getRuntime().halt(0);  // without waiting for threads that the solution left
    }
}
