using Cmfpt.Solvers;

namespace Cmfpt.Runner.Tests;

public sealed class UsageTests
{
    [Theory]
    [InlineData("", "Give a command")]
    [InlineData("rnu g.csv", "Did you mean run?")]
    [InlineData("run", "needs GRAPH")]
    [InlineData("run g.csv c.csv", "\"c.csv\" is one argument too many")]
    [InlineData("run g.csv --realizations 5", "Did you mean --realisations?")]
    [InlineData("run g.csv --out", "--out needs a value")]
    [InlineData("run g.csv --out --json", "--out needs a value")]
    [InlineData("run g.csv --json=no", "--json takes no value")]
    [InlineData("run g.csv --seed 1 --seed 2", "more than once")]
    [InlineData("run g.csv --sd --sd", "more than once")]
    [InlineData("run g.csv -- --sd", "\"--sd\" is one argument too many")]
    [InlineData("run g.csv --threads 2147483648", "up to 2147483647")]
    [InlineData("solvers g.csv", "\"g.csv\" is one argument too many")]
    [InlineData("run g.csv --seed -1", "--seed takes a whole number")]
    [InlineData("run g.csv --permutations many", "--permutations takes a whole number")]
    [InlineData("run g.csv --permutations -5", "at least 0")]
    [InlineData("run g.csv --threads 0", "at least 1")]
    [InlineData("run g.csv --precision 0,01", "--precision takes a number")]
    [InlineData("run g.csv --precision NaN", "--precision takes a number")]
    [InlineData("run g.csv --precision 0.1 --permutations 0", "--permutations 0")]
    [InlineData("run g.csv --max-memory 4096", "with its unit")]
    [InlineData("run g.csv --solver fast", "lanes-direct")]
    [InlineData("run g.csv --method guess", "exact, mean-field, monte-carlo")]
    [InlineData("run g.csv --method mean-field --beside monte-carlo", "without --method")]
    [InlineData("run g.csv --walks 5", "monte-carlo")]
    [InlineData("run g.csv --resume", "--resume needs --out")]
    [InlineData("run g.csv --shard 0/2", "--shard needs --out")]
    [InlineData("run g.csv --checkpoint-every 1", "--checkpoint-every needs --out")]
    [InlineData("compare m.csv --restart", "--restart needs --out")]
    [InlineData("rollcall v.csv --out o --resume --restart", "not both")]
    [InlineData("run g.csv --out o --resume --restart", "not both")]
    [InlineData("run g.csv --out o --shard 2/2", "from 0 to N - 1")]
    [InlineData("run g.csv --out o --shard 1", "K/N")]
    [InlineData("run g.csv --out o --shard 0/2 --precision 0.1", "--precision cannot be used with --shard")]
    [InlineData("bench g.csv --time-limit 0", "--time-limit")]
    [InlineData("merge", "needs DIR")]
    public void A_mistake_gets_one_line_before_any_file_is_read(string line, string phrase)
    {
        Outcome outcome = Cli.Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        outcome.Refused(phrase);
        Assert.Single(outcome.Error.TrimEnd().Split('\n'));
    }

    [Fact]
    public void Every_command_has_help_with_examples_that_parse()
    {
        string overview = Cli.Run("--help").Succeeded().Out;
        Assert.All(CommandList.All.Listed, command =>
        {
            Outcome help = Cli.Run(command.Verb.Name, "--help").Succeeded();
            Assert.Contains($"\n  {command.Verb.Name} ", overview, StringComparison.Ordinal);
            Assert.Equal((help.Out, ""), (Cli.Run("help", command.Verb.Name).Out, help.Error));
            Assert.All(command.Flags, flag => Assert.NotEmpty(flag.Option.HelpText));
            Assert.NotEmpty(command.Examples);
            foreach (
                string example in command.Examples.Where(line => line.StartsWith("cmfpt ", StringComparison.Ordinal))
            )
            {
                Assert.IsType(command.Type, Arguments.Parse(CommandList.All, Words(example)[1..]));
            }
        });
    }

    [Fact]
    public void Flags_and_arguments_come_in_any_order_and_either_form()
    {
        string[] line = ["rollcall", "a", "--seed=7", "-", "--title=-x=y", "--json", "b", "--out", "-1", "--", "--c"];
        var command = Assert.IsType<RollCallCommand>(Arguments.Parse(CommandList.All, line));

        Assert.Equal(["a", "-", "b", "--c"], command.Votes);
        Assert.Equal((7UL, "-x=y", true, "-1"), (command.Analysis.Seed, command.Title, command.Json, command.Out));
    }

    [Fact]
    public void Every_flag_is_a_switch_a_text_or_a_whole_number() =>
        Assert.All(CommandList.All.All.SelectMany(command => command.Flags), flag =>
            Assert.Contains(flag.ValueType, (Type[])[typeof(bool), typeof(string), typeof(int), typeof(ulong)])
        );

    [Theory]
    [InlineData("run g.csv --threads 12", true)]
    [InlineData("run g.csv --threads 1", false)]
    [InlineData("run --threads=1 g.csv", false)]
    [InlineData("--version", false)]
    public void A_second_thread_compiles_only_for_an_analysis_that_may_have_one(string line, bool compiles) =>
        Assert.Equal(compiles, EarlyCompilation.IsWorthwhile(line.Split(' ')));

    [Fact]
    public void The_version_is_on_standard_output() =>
        Assert.Matches(@"^cmfpt \d+\.\d+\.\d+\S*\n$", Cli.Run("--version").Succeeded().Out);

    [Theory]
    [InlineData("512M", 512L << 20)]
    [InlineData("4g", 4L << 30)]
    [InlineData("1.5GiB", 3L << 29)]
    [InlineData("64 KB", 64L << 10)]
    public void Sizes_are_in_powers_of_1024(string text, long bytes) =>
        Assert.Equal(bytes, FlagValue.Bytes("--max-memory", text));

    [Fact]
    public void Each_kind_of_failure_has_its_exit_code()
    {
        Assert.Equal(2, Failure.Of(new AggregateException(new InvalidInputException("x")), false).Code);
        Assert.Equal(2, Failure.Of(new UnauthorizedAccessException(), false).Code);
        Assert.Equal(1, Failure.Of(new IOException("No space left on device."), false).Code);
        Assert.Equal(1, Failure.Of(new SolverFailedException("x"), false).Code);
        Assert.Equal(1, Failure.Of(new InvalidOperationException(), false).Code);
        Assert.Equal(130, Cli.Run(["run", .. Workspace.Karate], new CancellationToken(canceled: true)).Code);
    }

    /// <summary>Splits at spaces outside quotes.</summary>
    private static string[] Words(string line) =>
        [
            .. line.Split('"', '\'')
                .SelectMany(
                    (piece, index) => index % 2 == 1 ? [piece] : piece.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                ),
        ];
}
