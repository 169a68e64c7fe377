import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Properties;
import java.util.StringJoiner;

/** For each line of Base64 on its input, prints as JSON what Properties.load makes of it, or null. */
public class Load {
  public static void main(String[] arguments) throws Exception {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String text = new String(Base64.getDecoder().decode(line), StandardCharsets.UTF_8);
      Properties properties = new Properties();
      try {
        properties.load(new StringReader(text));
        StringJoiner json = new StringJoiner(",", "{", "}");
        properties.forEach((key, value) -> json.add(quote(key) + ":" + quote(value)));
        System.out.println(json);
      } catch (IllegalArgumentException malformed) {
        System.out.println("null");
      }
    }
  }

  private static String quote(Object text) {
    StringBuilder quoted = new StringBuilder("\"");
    text.toString().chars().forEach(unit -> quoted.append(String.format("\\u%04x", unit)));
    return quoted.append('"').toString();
  }
}
