namespace Cmfpt.Runner.Tests;

public sealed class ShardTests : IDisposable
{
    private readonly Workspace work = new();

    private string Folder => work.PathOf("shards");

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(false, 3, "--permutations 205 --polarisation c0,c2")]
    [InlineData(false, 1, "--permutations 40 --sd --source-weights stationary")]
    [InlineData(false, 7, "--permutations 5")]
    [InlineData(false, 2, "--permutations 0")]
    [InlineData(false, 2, "--permutations 50 --beside mean-field,monte-carlo --walks 20")]
    [InlineData(false, 3, "--permutations 50 --horizon 7,2,40 --beside mean-field --sd")]
    [InlineData(true, 2, "--permutations 40 --realisations 40 --horizon 7")]
    [InlineData(true, 5, "--permutations 100 --realisations 77 --sd")]
    public void Shards_side_by_side_merge_into_a_plain_run_without_its_input(bool counts, int shards, string flags)
    {
        string[] run = ["run", .. work.Lattice(8, counts), .. flags.Split(' ')];
        Outcome plain = Cli.Run([.. run, "--out", work.PathOf("plain")]).Succeeded();
        Parallel.For(0, shards, shard =>
            Cli.Run([.. run, "--out", Folder, "--shard", $"{shard}/{shards}"]).Succeeded()
        );
        File.Delete(run[1]);
        File.Delete(run[3]);

        Assert.Equal(plain.Out, Cli.Run("merge", Folder).Succeeded().Out);

        Assert.All(work.Names("plain"), name =>
            Assert.Equal(File.ReadAllText(work.PathOf("plain", name)), File.ReadAllText(work.PathOf("shards", name)))
        );
    }

    [Fact]
    public void Missing_shards_are_named_or_done_without()
    {
        RunShard("0/4");
        RunShard("2/4");

        Cli.Run("merge", Folder).Refused("Missing: shards 1/4, 3/4", "--partial");
        Assert.DoesNotContain("result.json", work.Names("shards"));

        var partial = Cli.Run("merge", Folder, "--partial", "--json").Json;
        Assert.InRange(partial.GetProperty("permutations").GetInt32(), 400, 600);
        Assert.NotEmpty(partial.Strings("warnings"));
    }

    [Fact]
    public void A_repeated_shard_is_named_and_never_counted_twice()
    {
        RunShard("0/2");
        RunShard("1/2");
        File.Copy(work.PathOf("shards", "shard-1-of-2.finished"), work.PathOf("shards", "backup"));

        Cli.Run("merge", Folder).Refused("Repeated: shard 1/2", "backup");
        Assert.Equal(
            Cli.Run(["run", .. Workspace.Karate, "--json"]).Out,
            Cli.Run("merge", Folder, "--partial", "--json").Out
        );
    }

    [Theory]
    [InlineData("2/3", "--seed 2", "other options")]
    [InlineData("2/3", "--beside mean-field", "other methods")]
    [InlineData("2/3", "--class-order Officer,Mr._Hi", "another input")]
    [InlineData("2/4", "--seed 1", "another number of shards")]
    public void A_shard_of_another_run_is_named(string shard, string flags, string reason)
    {
        RunShard("0/3");
        RunShard("1/3");
        RunShard(shard, [.. flags.Split(' ').Select(word => word.Replace('_', ' '))]);

        Cli.Run("merge", Folder).Refused("Mismatched: shard-2-of-", reason, "Missing: shard 2/3");
        Assert.InRange(
            Cli.Run("merge", Folder, "--partial", "--json").Json.GetProperty("permutations").GetInt32(),
            600,
            720
        );
    }

    [Fact]
    public void A_shard_with_other_methods_is_left_out_though_its_exact_state_would_merge()
    {
        RunShard("0/3", "--beside", "mean-field");
        RunShard("1/3");
        RunShard("2/3");
        string with = Cli.Run("merge", Folder, "--partial", "--json").Succeeded().Out;

        File.Delete(work.PathOf("shards", "shard-0-of-3.finished"));

        Assert.Equal(Cli.Run("merge", Folder, "--partial", "--json").Out, with);
    }

    [Fact]
    public void A_partial_merge_has_the_approximations_that_any_shard_has_begun()
    {
        string path = RunShard("0/2", "--beside", "mean-field").Json.GetProperty("file").GetString()!;
        SavedRun finished = SavedRun.Read(path);
        using (FileStream file = File.Create(path))
        {
            (finished with { States = [finished.States[0]] }).Write(file);
        }

        Assert.DoesNotContain("\"mean-field\"", Cli.Run("merge", Folder, "--partial", "--json").Succeeded().Out);
        RunShard("1/2", "--beside", "mean-field");
        Cli.Run("merge", Folder).Refused("Unfinished: shard 0/2");
        Assert.Contains("\"mean-field\"", Cli.Run("merge", Folder, "--partial", "--json").Succeeded().Out);
    }

    [Fact]
    public void A_merge_names_another_release_that_began_a_shard()
    {
        string old = Path.Combine(Folders.Repository, "tests", "Cmfpt.Runner.Tests", "Fixtures", "saved-2");
        RunShard("0/1");

        Assert.Contains("that cmfpt 0.1.0 saved", Cli.Run("merge", old, "--out", work.PathOf("old")).Succeeded().Error);
        Assert.DoesNotContain("saved in", Cli.Run("merge", Folder).Succeeded().Error);
    }

    [Fact]
    public void A_damaged_shard_is_named()
    {
        RunShard("0/2");
        RunShard("1/2");
        File.WriteAllBytes(work.PathOf("shards", "shard-1-of-2.finished"), []);

        Cli.Run("merge", Folder).Refused("shard-1-of-2.finished", "damaged");
    }

    [Fact]
    public void A_finished_shard_is_kept_unless_told_to_restart()
    {
        string path = RunShard("1/2").Json.GetProperty("file").GetString()!;
        byte[] before = File.ReadAllBytes(path);

        Assert.Contains("Resuming", RunShard("1/2", "--resume").Error, StringComparison.Ordinal);
        RunShard("1/2");
        Cli.Run(["run", .. Workspace.Karate, "--out", Folder, "--shard", "1/2", "--seed", "2"]).Refused("--restart");
        Assert.Equal(before, File.ReadAllBytes(path));

        RunShard("1/2", "--seed", "2", "--restart");
        Assert.NotEqual(before, File.ReadAllBytes(path));
    }

    [Fact]
    public void One_task_of_an_array_submitted_alone_does_not_take_itself_for_the_whole()
    {
        RunShard("0/2");
        (string, string)[] alone =
        [
            ("SLURM_ARRAY_TASK_ID", "1"),
            ("SLURM_ARRAY_TASK_MIN", "1"),
            ("SLURM_ARRAY_TASK_COUNT", "1"),
        ];
        string[] run = ["run", .. Workspace.Karate, "--out", Folder, "--shard"];

        Cli.RunProcess([.. run, "auto"], "", alone).Refused("--shard auto/2");
        Cli.RunProcess([.. run, "auto/2"], "", alone).Succeeded();
        Cli.Run("merge", Folder).Succeeded();
    }

    [Fact]
    public void A_folder_without_shards_is_refused()
    {
        Cli.Run("merge", Folder).Refused("no folder");
        Cli.Run(["run", .. Workspace.Karate, "--out", Folder, "--resume"]).Succeeded();
        Cli.Run("merge", Folder).Refused("no shards");
    }

    private Outcome RunShard(string shard, params string[] flags) =>
        Cli.Run(["run", .. Workspace.Karate, "--json", "--out", Folder, "--shard", shard, .. flags]).Succeeded();
}
