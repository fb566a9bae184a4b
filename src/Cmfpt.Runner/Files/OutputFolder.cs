using System.Diagnostics;
using System.Text;

namespace Cmfpt.Runner;

/// <summary>
/// Files that appear whole or not at all. Each is written under a hidden name in its folder, and none takes its real
/// name before <see cref="Commit"/>. Disposing removes whatever was not committed.
/// </summary>
internal sealed class OutputFolder(string root, CommandContext context) : IDisposable
{
    private readonly List<(string Staged, string Final)> files = [];
    private readonly List<(string Path, string? KeptAs)> outdated = [];
    private volatile int threadsTaken;

    /// <summary>Renames a file. Tests put Windows' refusals here.</summary>
    public Action<string, string> Move { get; init; } = (from, to) => File.Move(from, to, overwrite: true);

    /// <summary>How long <see cref="Commit"/> waits for a file that another program has open.</summary>
    public TimeSpan Patience { get; init; } = BusyFiles.Patiently;

    public string Root => root;

    /// <summary>The threads that a file may be written with, just now.</summary>
    public int Threads => Math.Max(1, context.Threads - threadsTaken);

    public IEnumerable<string> Names => files.Select(file => Path.GetRelativePath(root, file.Final));

    /// <summary>Finds out, before long work and without making the folder, whether it could be written.</summary>
    /// <exception cref="UsageException">It could not.</exception>
    public static void CheckWritable(string folder)
    {
        try
        {
            string nearest = Path.GetFullPath(folder);
            while (!Path.Exists(nearest) && Path.GetDirectoryName(nearest) is { } parent)
            {
                nearest = parent;
            }

            if (!Directory.Exists(nearest))
            {
                throw new IOException($"{nearest} is not a folder.");
            }

            File.Create(StagingPath(Path.Combine(nearest, "probe")), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = exception switch
            {
                UnauthorizedAccessException => "permission is denied.",
                FileNotFoundException => "no file can be made there.",
                _ => WithoutPath(exception),
            };
            throw new UsageException($"Cannot write to {folder}: {cause} Give another {Flag("--out")}.");
        }
    }

    /// <summary>
    /// Refuses names that are taken by a folder, or by a file that the command line gives as an input.
    /// </summary>
    /// <exception cref="UsageException">One is.</exception>
    public void CheckFree(params IEnumerable<string> names)
    {
        foreach (string path in names.Select(name => Path.Combine(root, name)))
        {
            if (Directory.Exists(path))
            {
                throw new UsageException($"Cannot write {path}: a folder has that name. Give another {Flag("--out")}.");
            }

            var given = context.Arguments.Select(word => word.StartsWith('-') ? word.Split('=', 2)[^1] : word);
            if (File.Exists(path) && given.Where(File.Exists).Any(input => Paths.AreSame(input, path)))
            {
                throw new UsageException($"The output {path} would replace an input. Give another {Flag("--out")}.");
            }
        }
    }

    /// <summary>Stages a file. Its name may begin with a subfolder.</summary>
    public void Write(string name, Action<Stream> write)
    {
        CheckFree(name);
        string final = Path.Combine(root, name);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(final))!);
            RemoveLeftovers(final, context);
            files.Add((StagingPath(final), final));
            using var stream = new FileStream(files[^1].Staged, FileMode.CreateNew, FileAccess.Write);
            write(stream);
            stream.Flush(flushToDisk: !context.IsScratch);
        }
        catch (IOException exception)
        {
            throw new IOException($"Cannot write {final}: {WithoutPath(exception)}", exception);
        }
    }

    /// <summary>Stages a text file: UTF-8 without a byte-order mark, with line feeds.</summary>
    public void WriteText(string name, Action<TextWriter> write) => Write(name, stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true)
            {
                NewLine = "\n",
            };
            write(writer);
        });

    /// <summary>Stages a table, with the columns that the last argument adds.</summary>
    public void WriteCsv<T>(string name, IEnumerable<T> rows, Func<CsvColumns<T>, CsvColumns<T>> columns) =>
        Write(name, stream => columns(new()).Write(stream, rows, () => Threads, context.Cancellation));

    /// <summary>
    /// Stages two lots of files, in that order. If the work is large enough to repay a thread, the first is done
    /// beside the second, which has the other threads and then that one too.
    /// </summary>
    public void WriteBoth(Action<OutputFolder> first, Action<OutputFolder> second, bool isLarge)
    {
        var later = new OutputFolder(root, context) { threadsTaken = 1 };
        try
        {
            Workers.Run(isLarge ? Threads : 1, 2, (_, lot) =>
            {
                (lot == 0 ? first : second)(lot == 0 ? this : later);
                later.threadsTaken = 0;
            });
        }
        finally
        {
            files.AddRange(later.files);
            outdated.AddRange(later.outdated);
        }
    }

    /// <summary>Marks an earlier output that the new ones make untrue, or a file to keep under another name.</summary>
    public void RemoveOnCommit(string name, string? keepAs = null) =>
        outdated.Add((Path.Combine(root, name), keepAs is null ? null : Path.Combine(root, keepAs)));

    /// <summary>Gives every staged file its name, in the order of staging, unless a file stays busy.</summary>
    /// <returns>The file that stayed busy, in which case nothing has changed; or null.</returns>
    public string? TryCommit()
    {
        // Old files step aside first, so that they can come back. One file alone is replaced in one step.
        var leaving = outdated
            .Concat(
                files.Count + outdated.Count == 1 ? [] : files.Select(file => (Path: file.Final, KeptAs: (string?)null))
            )
            .DistinctBy(old => old.Path)
            .Select(old => (old.Path, Aside: old.KeptAs ?? StagingPath(old.Path), IsKept: old.KeptAs is not null))
            .Reverse()
            .ToList();
        string? busy = null;
        long began = Stopwatch.GetTimestamp();
        bool hasSaid = false;
        if (BusyFiles.Repeat(Attempt, Patience, context.Cancellation))
        {
            files.Clear();
            leaving.FindAll(old => !old.IsKept).ForEach(old => BusyFiles.Delete(old.Aside));
        }

        return busy;

        bool Attempt()
        {
            List<(string Path, string Aside)> present =
            [
                .. leaving.Where(old => File.Exists(old.Path)).Select(old => (old.Path, old.Aside)),
            ];

            busy =
                present.Find(old => BusyFiles.IsOpenElsewhere(old.Path)).Path
                ?? (
                    Replacement.Try([.. present, .. files], Move) is not int failed ? null
                    : failed < present.Count ? present[failed].Path
                    : files[failed - present.Count].Final
                );
            if (busy is not null && !hasSaid && Stopwatch.GetElapsedTime(began) > 2 * BusyFiles.Briefly)
            {
                context.Note($"Waiting for another program to close {busy}.");
                hasSaid = true;
            }

            return busy is null;
        }
    }

    /// <summary>
    /// As <see cref="TryCommit"/>, for results. If a file stays busy they all go to a new subfolder, and the command
    /// says so and ends with a failure, lest a script go on to read the old ones.
    /// </summary>
    /// <returns>The folder that holds them.</returns>
    public string Commit()
    {
        if (TryCommit() is not { } busy)
        {
            return root;
        }

        string other = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => Path.Combine(root, $"new-{number}"))
            .First(path => !Path.Exists(path));
        lock (Replacement.Gate)
        {
            foreach (var (staged, final) in files)
            {
                string target = Path.Combine(other, Path.GetRelativePath(root, final));
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                if (!BusyFiles.Try(() => Move(staged, target)))
                {
                    File.Copy(staged, target);
                }
            }
        }

        context.Error(
            $"Cannot replace {busy}: another program has it open, or it is protected. The earlier "
                + $"files are as they were, and the new ones are in {other}."
        );
        context.ExitCode = ExitCode.Failed;
        return other;
    }

    public void Dispose() => files.ForEach(file => BusyFiles.Delete(file.Staged));

    /// <summary>Deletes what a killed process staged for this name. Nothing else would, and it may be large.</summary>
    public static void RemoveLeftovers(string path, CommandContext context)
    {
        var folder = new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(path))!);
        foreach (FileInfo file in folder.GetFiles($".{Path.GetFileName(path)}.{new string('?', 32)}.part"))
        {
            if (file.LastWriteTimeUtc < context.Started)
            {
                BusyFiles.Try(file.Delete);
            }
        }
    }

    /// <summary>The system's message, less the hidden name that means nothing to the user.</summary>
    private static string WithoutPath(Exception exception) => exception.Message.Split(" : '")[0].TrimEnd('.') + ".";

    private static string StagingPath(string path) =>
        Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.{Guid.NewGuid():N}.part");
}
