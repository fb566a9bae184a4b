namespace Cmfpt.Runner.Tests;

public sealed class SchedulerTests
{
    private const string ArrayOfFour =
        "SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_MAX=3 SLURM_ARRAY_TASK_COUNT=4 SLURM_ARRAY_TASK_ID=2 ";
    private const string BatchScript = "SLURM_PROCID=0 SLURM_NTASKS=3 ";

    [Theory]
    [InlineData("auto", ArrayOfFour + BatchScript, "2/4")]
    [InlineData(
        "auto",
        "SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=4 SLURM_ARRAY_TASK_COUNT=4 SLURM_ARRAY_TASK_ID=4",
        "3/4"
    )]
    [InlineData(
        "auto",
        "SLURM_ARRAY_TASK_MIN=10 SLURM_ARRAY_TASK_MAX=30 SLURM_ARRAY_TASK_STEP=10 SLURM_ARRAY_TASK_ID=20",
        "1/3"
    )]
    [InlineData("auto", "SLURM_PROCID=5 SLURM_STEP_NUM_TASKS=6 SLURM_NTASKS=8", "5/6")]
    [InlineData("auto", ArrayOfFour + "SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", "5/8")]
    [InlineData("auto", BatchScript + "OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2", "1/2")]
    [InlineData("auto", "PMI_RANK=3 PMI_SIZE=7", "3/7")]
    [InlineData(
        "auto/10",
        "SLURM_ARRAY_TASK_MIN=7 SLURM_ARRAY_TASK_MAX=7 SLURM_ARRAY_TASK_COUNT=1 SLURM_ARRAY_TASK_ID=7",
        "7/10"
    )]
    [InlineData(
        "auto",
        "SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_MAX=4 SLURM_ARRAY_TASK_COUNT=3 SLURM_ARRAY_TASK_STEP=1 "
            + "SLURM_ARRAY_TASK_ID=2",
        "1/3"
    )]
    [InlineData("1/5", ArrayOfFour, "1/5")]
    public void The_shard_comes_from_the_scheduler(string flag, string environment, string expected) =>
        Assert.Equal(expected, Shard.Parse(flag, With(environment)).ToString());

    [Theory]
    [InlineData("", "--shard K/N")]
    [InlineData(
        "SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=7 SLURM_ARRAY_TASK_COUNT=3 SLURM_ARRAY_TASK_ID=3",
        "auto/N"
    )]
    public void A_shard_is_never_guessed(string environment, string phrase) =>
        Assert.Contains(
            phrase,
            Assert.Throws<UsageException>(() => Shard.Parse("auto", With(environment))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("", null)]
    [InlineData("SLURM_CPUS_PER_TASK=4 SLURM_CPUS_ON_NODE=16", 4)]
    [InlineData("SLURM_CPUS_PER_TASK=100", 64)]
    [InlineData("SLURM_CPUS_ON_NODE=6", 6)]
    [InlineData("SLURM_CPUS_ON_NODE=12 SLURM_STEP_TASKS_PER_NODE=4(x2),3", 3)]
    [InlineData("SLURM_CPUS_PER_TASK=8 SLURM_CPUS_ON_NODE=8 OMPI_COMM_WORLD_LOCAL_SIZE=4", 2)]
    [InlineData("SLURM_NODEID=1 SLURM_STEP_TASKS_PER_NODE=4,1 SLURM_CPUS_PER_TASK=2 SLURM_CPUS_ON_NODE=2", 2)]
    [InlineData("SLURM_NODEID=2 SLURM_CPUS_ON_NODE=12 SLURM_STEP_TASKS_PER_NODE=4(x2),3", 4)]
    [InlineData("OMPI_COMM_WORLD_LOCAL_SIZE=4", 16)]
    [InlineData("OMPI_COMM_WORLD_LOCAL_SIZE=100", 1)]
    public void Threads_keep_to_what_was_granted(string environment, int? threads) =>
        Assert.Equal(threads, With(environment).Threads());

    [Theory]
    [InlineData("", null)]
    [InlineData("SLURM_NODEID=1 SLURM_STEP_TASKS_PER_NODE=4,1", null)]
    [InlineData("OMPI_COMM_WORLD_LOCAL_SIZE=5", 50)]
    public void The_ranks_of_a_node_share_the_memory_cap(string environment, int? cap) =>
        Assert.Equal(cap, With(environment).MemoryCap(1000));

    [Fact]
    public void A_task_of_an_array_from_1_is_the_same_shard_when_submitted_alone()
    {
        using var work = new Workspace();
        string[] run = ["run", .. Workspace.Karate, "--permutations", "64", "--out", work.PathOf("out"), "--json"];

        Assert.Equal(2, Task("auto", id: 3, first: 1, last: 4).Json.NumberAt("shard"));
        Task("auto", id: 2, first: 2, last: 2).Refused("use --shard auto/4;");
        Assert.Equal(1, Task("auto/4", id: 2, first: 2, last: 2).Json.NumberAt("shard"));

        Outcome Task(string shard, int id, int first, int last) =>
            Cli.RunProcess(
                [.. run, "--shard", shard],
                "",
                ("SLURM_ARRAY_TASK_ID", $"{id}"),
                ("SLURM_ARRAY_TASK_MIN", $"{first}"),
                ("SLURM_ARRAY_TASK_MAX", $"{last}"),
                ("SLURM_ARRAY_TASK_COUNT", $"{last - first + 1}")
            );
    }

    [Fact]
    public void A_batch_script_without_srun_is_told_that_it_does_one_shard()
    {
        using var work = new Workspace();
        string[] run =
        [
            "run",
            .. Workspace.Karate,
            "--permutations",
            "64",
            "--out",
            work.PathOf("out"),
            "--shard",
            "auto",
        ];

        Assert.Contains("shard 0/4 alone", Cli.RunProcess(run, "", ("SLURM_PROCID", "0"), ("SLURM_NTASKS", "4")).Error);
        Assert.False(With(BatchScript + "SLURM_STEP_NUM_TASKS=3").LacksLauncher);
    }

    private static Scheduler With(string environment) =>
        new(
            environment
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('='))
                .ToDictionary(pair => pair[0], pair => pair[1])
                .GetValueOrDefault,
            processors: 64
        );
}
