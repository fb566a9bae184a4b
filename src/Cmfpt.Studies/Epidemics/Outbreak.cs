using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>
/// The state of one epidemic, reused from run to run by one thread. In a step, every infected node picks one neighbour
/// by weight and infects it with probability β if it was susceptible when the step began; then every node that was
/// infected when the step began recovers with probability μ.
/// </summary>
internal sealed class Outbreak(AliasSampler sampler, int[] labels, int classes, EpidemicRates rates, bool immunity)
{
    private readonly bool[] unavailable = new bool[labels.Length];
    private readonly int[] infected = new int[labels.Length];

    // Shifted by one, so that nodes without a class count in slot 0.
    private readonly int[] byClass = new int[classes + 1];
    private SeededRandom random = null!;

    /// <summary>The number of nodes that are infected now.</summary>
    public int Infected { get; private set; }

    /// <summary>The number of infections since the start, the seed included.</summary>
    public long Infections { get; private set; }

    public ReadOnlySpan<int> InfectedByClass => byClass.AsSpan(1);

    public void Start(int seed, SeededRandom numbers)
    {
        random = numbers;
        Array.Clear(unavailable);
        Array.Clear(byClass);
        (Infected, Infections) = (0, 0);
        Infect(seed);
    }

    public void Step()
    {
        var (beta, mu) = rates;
        int before = Infected;
        for (int k = 0; k < before; k++)
        {
            int neighbour = sampler.Step(infected[k], random);
            if (neighbour >= 0 && !unavailable[neighbour] && random.NextDouble() < beta)
            {
                Infect(neighbour);
            }
        }

        // Downwards, so that the node moved into a gap has had its turn or is new.
        for (int k = before - 1; k >= 0; k--)
        {
            if (random.NextDouble() < mu)
            {
                int node = infected[k];
                unavailable[node] = immunity;
                byClass[labels[node] + 1]--;
                infected[k] = infected[--Infected];
            }
        }
    }

    private void Infect(int node)
    {
        unavailable[node] = true;
        byClass[labels[node] + 1]++;
        infected[Infected++] = node;
        Infections++;
    }
}
