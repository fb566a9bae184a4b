using System.Security.Cryptography;
using System.Text;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>
/// Puts a report and its figures into the output folder. Each file ends in a hash of its name and content. That tells a
/// file that cmfpt wrote, which may be replaced or cleared away, from one that the user made, edited or renamed.
/// </summary>
internal static class ReportFiles
{
    private const string SealStart = "<!-- cmfpt ",
        SealEnd = " -->\n";
    private const int SealDigits = 16,
        LargestOwnFile = 64 << 20;

    private enum Origin
    {
        User,
        Edited,
        Own,
    }

    public static void WriteReport(
        this OutputFolder folder,
        Func<ReportPage> build,
        string? title,
        CommandContext context
    )
    {
        ReportPage page = BuildOrExplain(build, context);
        (string Name, string Text)[] files = [.. page.Figures, (CommandOutput.PageFile, page.ToHtml(title))];
        foreach ((string name, string text) in files)
        {
            SetAside(folder, name, context);
            byte[] content = Encoding.UTF8.GetBytes(text);
            folder.Write(name, stream => stream.Write([.. content, .. Seal(name, content)]));
        }

        var figures = new DirectoryInfo(Path.Combine(folder.Root, ReportPage.FiguresFolder));
        var present = figures.Exists
            ? figures.GetFiles("*.svg").Select(file => $"{ReportPage.FiguresFolder}/{file.Name}")
            : [];
        foreach (string name in present.Except(files.Select(file => file.Name)))
        {
            Origin origin = OriginOf(Path.Combine(folder.Root, name));
            if (origin == Origin.Own)
            {
                folder.RemoveOnCommit(name);
            }
            else if (origin == Origin.Edited && !name.Contains(".kept", StringComparison.Ordinal))
            {
                context.Warn(
                    $"{Path.Combine(folder.Root, name)} is from an earlier run. It was edited or renamed, so it is "
                        + "left in place."
                );
            }
        }

        GeoJsonOutput.WarnIfStale(folder, context);
    }

    /// <summary>
    /// The outputs appear all together or not at all, so a fault in a figure would cost the numbers too.
    /// </summary>
    private static ReportPage BuildOrExplain(Func<ReportPage> build, CommandContext context)
    {
        try
        {
            return build();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Notice cause = Failure.Of(error, interrupted: false).Reason;
            string reason = Failure.Prefix + cause.Worded();
            context.Error($"{cause} The report could not be drawn; the other files are complete.");
            context.ExitCode = ExitCode.Failed;
            return new("The report could not be drawn", $"{reason} The other files in this folder are complete.");
        }
    }

    /// <summary>Keeps a file of the user's that is about to be replaced.</summary>
    private static void SetAside(OutputFolder folder, string name, CommandContext context)
    {
        string path = Path.Combine(folder.Root, name);
        if (File.Exists(path) && OriginOf(path) != Origin.Own)
        {
            folder.CheckFree(name);
            string copy = Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(number => Path.ChangeExtension(name, $"kept-{number}{Path.GetExtension(name)}"))
                .First(other => !Path.Exists(Path.Combine(folder.Root, other)));
            folder.RemoveOnCommit(name, keepAs: copy);
            context.Warn($"{path} is not as cmfpt wrote it, so it is kept as {copy}.");
        }
    }

    private static Origin OriginOf(string path)
    {
        byte[] bytes;
        try
        {
            bytes = new FileInfo(path).Length is > 0 and <= LargestOwnFile ? BusyFiles.ReadAll(path) : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Origin.User;
        }

        int start = bytes.AsSpan().LastIndexOf(Encoding.ASCII.GetBytes(SealStart));
        return start < 0 ? Origin.User
            : bytes.AsSpan(start).SequenceEqual(Seal(path, bytes.AsSpan(0, start))) ? Origin.Own
            : Origin.Edited;
    }

    private static byte[] Seal(string path, ReadOnlySpan<byte> content)
    {
        byte[] hash = SHA256.HashData([.. Encoding.UTF8.GetBytes(Path.GetFileName(path)), .. content]);
        return Encoding.ASCII.GetBytes(SealStart + Convert.ToHexStringLower(hash)[..SealDigits] + SealEnd);
    }
}
