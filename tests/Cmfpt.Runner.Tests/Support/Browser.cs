using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Cmfpt.Runner.Tests;

/// <summary>Opens local reports in headless Chromium, and finds what a reader would see wrong.</summary>
internal static partial class Browser
{
    /// <summary>
    /// Runs after the page. It is added to a copy without the security policy, so that only escaping protects it.
    /// </summary>
    private const string Probe = """
        <script>
        addEventListener('load', async () => {
          const faults = [];
          if (window.injected) faults.push('an injected script ran');
          if (document.scripts.length > 1) faults.push('the page has a script');
          for (const element of document.querySelectorAll('img, iframe, link, a, object')) faults.push('the page has ' + element.outerHTML);
          for (const entry of performance.getEntriesByType('resource')) faults.push('the page loaded ' + entry.name);
          if (document.documentElement.scrollWidth > innerWidth) faults.push('the page is wider than the window');
          for (const svg of document.querySelectorAll('svg')) {
            const say = text => faults.push(svg.querySelector('title').textContent + ': ' + text);
            const labels = [...svg.querySelectorAll('text')].map(label => [label, label.getBoundingClientRect()]);
            const frame = svg.getBoundingClientRect(), zoom = frame.width / svg.viewBox.baseVal.width;
            labels.forEach(([label, a], k) => {
              const clip = label.closest('g[clip-path]')?.previousElementSibling.firstElementChild;
              const [x, y, wide, tall] = clip ? ['x', 'y', 'width', 'height'].map(key => zoom * clip.getAttribute(key)) : [0, 0, frame.width, frame.height];
              const [left, top] = [a.left - frame.left - x, a.top - frame.top - y];
              if (Math.min(left, top, wide - left - a.width, tall - top - a.height) < -1) say('cut off: ' + label.textContent);
              for (const [other, b] of labels.slice(0, k)) {
                if (Math.min(a.right - b.left, b.right - a.left, a.bottom - b.top, b.bottom - a.top) > 1.5) say(`${label.textContent} covers ${other.textContent}`);
              }
            });
          }
          const pictures = window.pictures.filter(picture => picture.naturalWidth > 0).length;
          if (pictures < window.pictures.length) faults.push('a picture cannot be decoded');
          const pen = Object.assign(document.createElement('canvas').getContext('2d'), { font: '100px Helvetica, Arial, "Liberation Sans", sans-serif' });
          const hasFont = Math.abs(pen.measureText('Wim').width - 199.9) < 1;
          const found = { faults, hasFont, pictures, figures: document.querySelectorAll('figure svg').length, text: document.body.textContent };
          document.body.textContent = 'FOUND:' + encodeURIComponent(JSON.stringify(found)) + ':END';
        });
        window.pictures = [...document.querySelectorAll('image')].map(image => Object.assign(new Image(), { src: image.href.baseVal }));
        </script>
        """;

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private static readonly string? Program = (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
        .FirstOrDefault(File.Exists);

    /// <summary>Skips the test if there is no browser, or fails it where CMFPT_REQUIRE_BROWSER is 1.</summary>
    public static void Require() => Require(Program is not null, "chromium is not on PATH.");

    public static void Require(bool present, string lack)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CMFPT_REQUIRE_BROWSER") != "1", lack);
        Skip.IfNot(present, lack);
    }

    /// <summary>Opens the reports of the folders as one page, since the browser is slow to start.</summary>
    public static Sight Open(params string[] folders) => OpenHtml(string.Concat(folders.Select(Samples.Html)));

    /// <summary>The same as on a machine whose only font is DejaVu, which is far wider.</summary>
    public static Sight OpenInDejaVu(params string[] folders) =>
        OpenHtml(
            string.Concat(folders.Select(Samples.Html))
                .Replace(Lettering.Fonts, "'DejaVu Sans'", StringComparison.Ordinal)
        );

    public static Sight OpenHtml(string html)
    {
        Require();
        using var scratch = new ScratchFolder();
        string page = scratch.Write("page.html", Policy().Replace(html, "") + Probe);
        string[] arguments =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--window-size=1100,900",
            $"--user-data-dir={scratch.PathOf("profile")}",
            // Chromium will not start as root with its sandbox on.
            .. Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows()
                ? ["--no-sandbox"]
                : Array.Empty<string>(),
            "--dump-dom",
            new Uri(page).AbsoluteUri,
        ];
        using Process browser = Process.Start(
            new ProcessStartInfo(Program!, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = Encoding.UTF8,
            }
        )!;
        Outcome outcome = Cli.Finish(browser);
        Match found = Found().Match(outcome.Out);
        Assert.True(found.Success, $"The browser did not finish the page: {outcome.Error}");
        return JsonSerializer.Deserialize<Sight>(
            Uri.UnescapeDataString(found.Groups[1].Value),
            JsonSerializerOptions.Web
        )!;
    }

    [GeneratedRegex("<meta http-equiv=\"Content-Security-Policy\"[^>]*>")]
    private static partial Regex Policy();

    [GeneratedRegex(@"FOUND:(%7B\S*):END")]
    private static partial Regex Found();
}

/// <summary>What the browser saw.</summary>
internal sealed record Sight(string[] Faults, bool HasFont, int Pictures, int Figures, string Text)
{
    public Sight Faultless()
    {
        Browser.Require(
            HasFont,
            "The figures are laid out for Helvetica, Arial or Liberation Sans, and none is installed."
        );
        Assert.True(Faults.Length == 0, string.Join('\n', Faults.Distinct().Take(30)));
        return this;
    }
}
