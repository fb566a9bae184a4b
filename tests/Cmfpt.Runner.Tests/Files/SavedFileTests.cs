using System.Text.Json;
using Cmfpt.Solvers;

namespace Cmfpt.Runner.Tests;

/// <summary>Every release must take the fixtures, so never write them again: add a folder instead.</summary>
public sealed class SavedFileTests : IDisposable
{
    /// <summary>As the marks of the saved studies have it, from the repository's root.</summary>
    private const string Fixtures = "tests/Cmfpt.Runner.Tests/Fixtures";
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("study-1/compare", "0.1.0", "2 systems", "systems.0.value")]
    [InlineData("study-3/compare", "0.2.0", "2 systems", "systems.0.value")]
    [InlineData("study-1/rollcall", "0.1.0", "1 system", "results.0.tau_null.0.1")]
    [InlineData("study-3/rollcall", "0.2.0", "1 system", "results.0.tau_null.0.1")]
    public void A_saved_study_merges_and_resumes(string fixture, string release, string systems, string figure)
    {
        string folder = CopyOf(fixture);
        var mark = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Path.Combine(folder, "study-0-of-2.json")));
        string[] given = mark.Strings("arguments");
        string[] study = [given[0], Path.Combine(Folders.Repository, given[1]), .. given[2..], "--json"];
        double afresh = Cli.Run(study).Json.NumberAt(figure);

        Outcome merged = Cli.RunProcess(["merge", folder, "--json"]);
        Outcome resumed = Cli.Run([.. study, "--out", folder, "--resume"]);

        foreach (Outcome outcome in new[] { merged, resumed })
        {
            Near.Equal(afresh, outcome.Json.NumberAt(figure), 1e-7);
            Assert.Contains($"Took {systems}", outcome.Error);
            Assert.Equal(release == Release.Version ? 0 : 1, outcome.Error.Split($"cmfpt {release} saved").Length - 1);
        }
    }

    [Fact]
    public void Shards_of_version_3_merge()
    {
        string folder = CopyOf("saved-3");

        JsonElement result = Cli.Run("merge", folder, "--json").Json;

        Near.Equal(2.3333333333333335, result.NumberAt("tau.0.1"), 1e-9);
        Near.Equal(1.745641025374384, result.NumberAt("tau_null.0.1"), 1e-9);
        Near.Equal(2.1999999999999997, result.NumberAt("approximations.0.tau.0.1"), 1e-9);
        SavedRun first = SavedRun.Read(Path.Combine(folder, "shard-0-of-2.finished"));
        Assert.Equal(("0.2.0", 6), (first.BegunBy, first.Description.Geometries!.Count));
    }

    [Fact]
    public void A_run_of_another_release_resumes_with_a_warning_and_keeps_its_record()
    {
        string[] run = ["run", .. Workspace.Karate, "--json", "--resume", "--out", work.PathOf("out")];
        string path = work.PathOf("out", "run.finished");
        Outcome first = Cli.Run(run).Succeeded();
        Assert.DoesNotContain("saved in", Cli.Run(run).Succeeded().Error);
        SavedRun saved = SavedRun.Read(path);
        using (FileStream file = File.Create(path))
        {
            (saved with { BegunBy = "9.9.9" }).Write(file);
        }

        Outcome resumed = Cli.Run(run);

        Assert.Equal(first.Out, resumed.Out);
        Assert.Contains("warning: Work that cmfpt 9.9.9 saved", resumed.Error);
        Assert.Equal("9.9.9", SavedRun.Read(path).BegunBy);
    }

    [Theory]
    [InlineData("saved-1")]
    [InlineData("saved-2")]
    [InlineData("saved-3")]
    public void Damage_to_a_run_is_called_damage_and_takes_little_memory(string fixture)
    {
        string path = Path.Combine(CopyOf(fixture), "shard-0-of-2.finished");
        foreach (byte[] damaged in Damaged(File.ReadAllBytes(path), step: 13))
        {
            File.WriteAllBytes(path, damaged);
            long before = GC.GetAllocatedBytesForCurrentThread();

            Assert.Contains("damaged", Assert.Throws<InvalidStateException>(() => SavedRun.Read(path)).Message);

            // A length that was believed would ask for gibibytes.
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 256 << 20);
        }
    }

    [Theory]
    [InlineData(8, "It has format version 127, newer")]
    [InlineData(13, "It is damaged")]
    [InlineData(37, "It is damaged")] // The high byte of the number of resamples.
    public void A_spoilt_part_is_named_and_done_again(int place, string reason)
    {
        string folder = CopyOf("study-3/rollcall"),
            part = Assert.Single(Directory.GetFiles(Path.Combine(folder, "parts"))),
            votes = Path.Combine(Folders.Repository, Fixtures, "study-1", "votes.csv");
        string[] study = ["rollcall", votes, "--permutations", "16", "--resamples", "39", "--out", folder, "--resume"];
        byte[] bytes = File.ReadAllBytes(part);
        bytes[place] = 127;
        File.WriteAllBytes(part, bytes);

        string notes = Cli.Run(study).Succeeded().Error;

        Assert.Contains($"counts as not done. {reason}", notes);
        Assert.DoesNotContain("Took", notes);
        Assert.Contains("Took 1 system", Cli.Run(study).Succeeded().Error);
    }

    [Fact]
    public void A_file_may_pass_two_gibibytes()
    {
        const int Pieces = (1 << 15) + 1;
        byte[] piece = new byte[1 << 16];
        using (var file = new SparseFile(work.PathOf("large")))
        {
            SavedFile.OfRun.Write(file, "1.0.0", writer =>
            {
                SavedFile.WriteList(writer, Enumerable.Repeat(piece, Pieces).ToArray(), writer.Write);
                writer.Write("end");
            });
        }

        var (bytes, last) = SavedFile.OfRun.Read(work.PathOf("large"), (reader, _, _) =>
            (SavedFile.ReadList(reader, ReadPiece(reader)).Sum(), reader.ReadString())
        );

        Assert.Equal(((1L << 31) + piece.Length, "end"), (bytes, last));

        Func<long> ReadPiece(BinaryReader reader) => () => reader.BaseStream.ReadAtLeast(piece, piece.Length);
    }

    /// <summary>The file cut short, and with a byte set to 127, which makes a length huge.</summary>
    private static IEnumerable<byte[]> Damaged(byte[] whole, int step) =>
        Enumerable
            .Range(0, whole.Length)
            .Where(place => place % step == 0 && whole[place] != 127)
            .SelectMany(place => new[] { whole[..place], [.. whole[..place], 127, .. whole[(place + 1)..]] });

    private string CopyOf(string fixture)
    {
        string source = Path.Combine(Folders.Repository, Fixtures, fixture);
        foreach (string file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            string copy = work.PathOf("copy", Path.GetRelativePath(source, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return work.PathOf("copy");
    }

    /// <summary>Leaves a hole for each run of zeros, which most file systems do not store.</summary>
    private sealed class SparseFile(string path) : FileStream(path, FileMode.CreateNew)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            if (buffer.AsSpan(offset, count).ContainsAnyExcept((byte)0))
            {
                base.Write(buffer, offset, count);
            }
            else
            {
                Position += count;
            }
        }
    }
}
