using System.Security.Cryptography;
using System.Text;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>The finished systems of a study, each in a file named by a hash of all that decides its numbers.</summary>
/// <remarks>A file is a <see cref="SavedFile"/> around what the command writes.</remarks>
/// <param name="folder">The study's folder; null if nothing is kept.</param>
/// <param name="context">Its context.</param>
internal sealed class StudyParts(string? folder, CommandContext context)
{
    private const string Subfolder = "parts";
    private readonly List<string> files = [];
    private readonly SortedDictionary<int, string> lacking = [];
    private readonly Lock guard = new();
    private int asked;

    public string? Folder => folder;

    /// <summary>Whether saved systems are taken, and kept afterwards.</summary>
    public bool Reuses { get; init; }

    /// <summary>Whether this process may analyse a system, given its place in the study.</summary>
    public required Predicate<int> IsOwn { get; init; }

    /// <summary>Called before the first system, once the command has accepted its flags and files.</summary>
    public Action? Begin { get; init; }

    public int Done => files.Count;

    public int Reused { get; private set; }

    /// <summary>The systems that were left to others and are not done.</summary>
    public IReadOnlyCollection<string> Lacking => lacking.Values;

    /// <summary>What a result must say of <see cref="Lacking"/>.</summary>
    public IEnumerable<string> Warnings =>
        Lacking.Count == 0 ? [] : [$"Incomplete: the shards have not yet done {Wording.List(Lacking)}."];

    public static byte[] Hash(params IEnumerable<string> words) =>
        SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', words)));

    /// <summary>The next system: as it was saved, or analysed now. Null if it is another shard's and not done.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="fingerprint">Gives a hash of its input and options.</param>
    /// <param name="analyse">Does the work.</param>
    /// <param name="write">Saves the outcome.</param>
    /// <param name="read">Restores it, or gives null if it will no longer do.</param>
    public T? Next<T>(
        string name,
        Func<byte[]> fingerprint,
        Func<T> analyse,
        Action<T, BinaryWriter> write,
        Func<BinaryReader, T?> read
    )
        where T : class => At(Reserve(1), name, fingerprint, analyse, write, read);

    /// <summary>Sets places aside for <see cref="At"/>, and gives the first.</summary>
    public int Reserve(int count)
    {
        if (asked == 0)
        {
            Begin?.Invoke();
        }

        return (asked += count) - count;
    }

    /// <summary>As <see cref="Next"/>, for a place that was set aside. Several threads may call it at once.</summary>
    public T? At<T>(
        int place,
        string name,
        Func<byte[]> fingerprint,
        Func<T> analyse,
        Action<T, BinaryWriter> write,
        Func<BinaryReader, T?> read
    )
        where T : class
    {
        bool isOwn = IsOwn(place);
        if (folder is null || (!isOwn && Begin is not null))
        {
            return isOwn ? analyse() : null;
        }

        string file = Path.Combine(Subfolder, Convert.ToHexStringLower(fingerprint())[..32] + ".system");
        string path = Path.Combine(folder, file);
        T? system;
        lock (guard)
        {
            system = Reuses && File.Exists(path) ? Load(path, name, read) : null;
            Reused += system is null ? 0 : 1;
            if (system is null && !isOwn)
            {
                lacking.Add(place, name);
                return null;
            }
        }

        if (system is null)
        {
            system = analyse();
            using var output = new OutputFolder(folder, context);
            output.Write(file, stream => SavedFile.OfSystem.Write(stream, Release.Version, to => write(system, to)));
            if (output.TryCommit() is { } busy)
            {
                context.Warn(
                    $"Another program has {busy} open, so {name} could not be saved for {Flag("--resume")} or merge."
                );
            }
        }

        lock (guard)
        {
            files.Add(path);
        }

        return system;
    }

    /// <summary>Removes this study's files once its outputs are written, unless they are to be used again.</summary>
    public void Clear()
    {
        if (!Reuses && files.Count > 0)
        {
            files.ForEach(file => BusyFiles.Delete(file));
            if (Path.Combine(folder!, Subfolder) is var parts && !Directory.EnumerateFileSystemEntries(parts).Any())
            {
                BusyFiles.Try(() => Directory.Delete(parts));
            }
        }
    }

    private T? Load<T>(string path, string name, Func<BinaryReader, T?> read)
        where T : class
    {
        try
        {
            var (system, release) = SavedFile.OfSystem.Read(path, (reader, _, release) => (read(reader), release));
            if (system is not null)
            {
                Resumption.WarnOfRelease(release, folder!, context);
            }

            return system;
        }
        catch (InvalidStateException exception)
        {
            context.Note($"Cannot take {path}, so {name} counts as not done. {exception.Message}");
            return null;
        }
    }
}
