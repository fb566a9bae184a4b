using System.Text;
using System.Text.RegularExpressions;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>
/// A file, a pipe or a member of an archive: unpacked, and readable from its start any number of times.
/// </summary>
internal sealed class InputFile(
    string name,
    Func<Stream> open,
    Func<string, InputFile?> find,
    CancellationToken cancellation
)
{
    private const int HeadLength = 4096;
    private byte[]? head;
    private string? headText;
    private List<InputFile>? members;

    public string Name => name;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The most threads that may read it, and build its graph.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>In lower case, with its dot and without <c>.gz</c>.</summary>
    public string Extension => Path.GetExtension(Unpacked).ToLowerInvariant();

    /// <summary>Its name without folders and extensions.</summary>
    public string Stem => Path.GetFileNameWithoutExtension(Unpacked);

    /// <summary>The first bytes, after unpacking.</summary>
    public ReadOnlySpan<byte> Head => head ??= ReadHead();

    /// <summary>The first bytes as text, without leading white space.</summary>
    public string HeadText => headText ??= Decoding.Detect(this, null).GetString(Head).TrimStart('\uFEFF').TrimStart();

    public bool IsZip => Head.StartsWith("PK\u0003\u0004"u8);

    public List<InputFile> Members => members ??= Packing.Members(this);

    /// <summary>What readers decided about it. The members of an archive share its list.</summary>
    public List<ReadingChoice> Choices { get; private init; } = [];

    /// <summary>The warnings on it, shared likewise.</summary>
    public List<Notice> Doubts { get; private init; } = [];

    /// <summary>The order of a column's values, by its name, where the format keeps one.</summary>
    public Dictionary<string, string[]> Orders { get; } = [];

    /// <summary>Whether some bytes were not UTF-8, and were read as Windows-1252.</summary>
    public bool EncodingGuessed { get; set; }

    private string Unpacked => name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;

    /// <summary>The file at <paramref name="path"/>, or standard input for <c>-</c>.</summary>
    public static InputFile At(string path, CancellationToken cancellation, int threads = 1)
    {
        ArgumentNullException.ThrowIfNull(path);
        string name = path == "-" ? "standard input" : path;
        byte[]? piped = null;
        InputFile? file = null;
        return file = new InputFile(
            name,
            Open,
            other => File.Exists(other) ? At(other, cancellation, threads) : null,
            cancellation
        )
        {
            Threads = threads,
        };

        Stream Open()
        {
            if (piped is null)
            {
                Stream stream = path == "-" ? Console.OpenStandardInput() : OpenPath(path);
                if (stream.CanSeek)
                {
                    return stream;
                }

                // A read from an idle pipe cannot be cancelled, so it is left to another thread.
                using var guarded = new GuardedStream(stream, file!, long.MaxValue);
                piped = Task.Run(() => file!.ReadAll(guarded), cancellation)
                    .WaitAsync(cancellation)
                    .GetAwaiter()
                    .GetResult();
            }

            return new MemoryStream(piped);
        }
    }

    /// <summary>The file with the same stem and another extension, gzipped or not.</summary>
    public InputFile? Sibling(string extension) =>
        new[] { extension, extension.ToUpperInvariant(), extension + ".gz" }
            .Select(ending => find(Path.ChangeExtension(Unpacked, ending)))
            .FirstOrDefault(file => file is not null);

    /// <summary>A file inside this one.</summary>
    public InputFile Part(string partName, Func<Stream> openPart, Func<string, InputFile?> findSibling) =>
        new(partName, openPart, findSibling, cancellation) { Choices = Choices, Doubts = Doubts, Threads = Threads };

    /// <summary>This file, or what it holds if it is a zip archive of one file.</summary>
    public InputFile Unwrapped() => IsZip && Members is [var only] && Extension != ".npz" ? only : this;

    public Stream Open()
    {
        Stream stream = open();
        Span<byte> magic = stackalloc byte[2];
        if (stream.Read(magic) == 2 && magic is [0x1F, 0x8B])
        {
            stream.Dispose();
            if (head is null)
            {
                Packing.CheckSize(this, open);
            }

            return Packing.Gunzip(this, open);
        }

        stream.Position = 0;
        return new GuardedStream(stream, this, long.MaxValue);
    }

    /// <summary>The decoded text, with every line ending as LF.</summary>
    public TextReader OpenText(string? encoding)
    {
        Encoding decoder = Decoding.Detect(this, encoding);
        return new CleanText(new StreamReader(Open(), decoder, detectEncodingFromByteOrderMarks: false, 1 << 16), this);
    }

    public byte[] ReadAll()
    {
        using Stream stream = Open();
        return ReadAll(stream, stream is GuardedStream { KnownLength: long length } ? length : 0);
    }

    /// <param name="stream">Read to its end.</param>
    /// <param name="expected">Its likely length, which spares copies.</param>
    public byte[] ReadAll(Stream stream, long expected = 0)
    {
        using var all = new MemoryStream(Held(expected));
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0; all.Write(buffer, 0, count))
        {
            _ = Held(all.Length + count);
        }

        return all.Length == all.Capacity ? all.GetBuffer() : all.ToArray();

        int Held(long length) =>
            length <= Limits.BytesInMemory
                ? (int)length
                : throw Error("it holds more than 2 GB, the limit for input held in memory. Use an edge list on disk.");
    }

    /// <summary>Runs a library's parser. These report damaged input with exceptions of many types.</summary>
    public T Parse<T>(string kind, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (Exception error) when (error is not (CmfptException or OperationCanceledException))
        {
            // Libraries wrap a lack of memory in errors of their own, or only quote it.
            bool lacksMemory = Regex.IsMatch(error.ToString(), "OutOfMemoryException|out of memory");
            string damage = $"it is not a whole, valid {kind} ({Wording.Cause(error)}). Export it again.";
            throw Error(lacksMemory ? $"reading it {Wording.ShortOfMemory}" : damage, cause: error);
        }
    }

    public InvalidInputException Error(Notice message, long line = 0, Exception? cause = null) =>
        Phrases.Problem(name, line, message, cause);

    private static FileStream OpenPath(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause =
                Directory.Exists(path) ? "it is a folder. Name a file in it."
                : File.Exists(path) ? $"it cannot be opened. {error.Message}"
                : "there is no such file. Check the name and the current folder.";
            throw Phrases.Problem(path.Length > 0 ? path : "\"\"", 0, cause, error);
        }
    }

    private byte[] ReadHead()
    {
        using Stream stream = Open();
        byte[] bytes = new byte[HeadLength];
        return bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
    }
}
