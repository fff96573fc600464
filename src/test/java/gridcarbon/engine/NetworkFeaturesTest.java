package gridcarbon.engine;

import static gridcarbon.engine.Sketch.NONE;
import static gridcarbon.engine.Sketch.NULL;
import static gridcarbon.engine.Sketch.assertValue;
import static gridcarbon.engine.Sketch.assertValues;
import static gridcarbon.engine.Sketch.demands;
import static org.assertj.core.api.Assertions.assertThat;

import gridcarbon.grid.Conditions;
import gridcarbon.grid.CostCurve;
import gridcarbon.grid.MeterTolerance;
import gridcarbon.grid.Mode;
import org.junit.jupiter.api.Test;

/** One tiny grid for each awkward part of the DC model. [n] is a bus, and a letter is a unit. */
class NetworkFeaturesTest {

  /*
   *         x 0.1
   *   A-[0]=========[1]-90 MW     The tap doubles the second reactance, so the flow splits 2:1.
   *      x 0.1, tap 2
   */
  @Test
  void parallelBranchesShareByReactanceTimesTap() {
    Sketch grid =
        demands(0, 90).line(0, 1).transformer(0, 1, 0.1, NONE, 2, 0).unit(0, 200, 10, 500);

    assertValues(grid.solve().lines().fromMw(), 60, 30);
  }

  /*
   *   A-[0]======[1]-B     A shift of 0.1 rad over 0.2 pu drives 50 MW round the loop. A sends 20 MW,
   *   20 MW    40 MW       so 60 go out and 40 come back; B makes 20.
   *
   * Shares of A:  60 s0 = 20 + 40 s1,  80 s1 = 60 s0,  so s0 = 2/3 and s1 = 1/2.
   * With 40 + d MW at bus 1, B makes 20 + d and A's 20 MW all end there: its emissions stay put.
   */
  @Test
  void phaseShifterDrivesACycleThatIsTracedExactly() {
    Outcome.Solved solved =
        demands(0, 40)
            .line(0, 1)
            .transformer(0, 1, 0.1, NONE, 1, 0.1)
            .unit(0, 20, 10, 900)
            .unit(1, 100, 20, 0)
            .solve();

    assertValues(solved.lines().fromMw(), 60, -40);
    assertValues(solved.mixes().shares(0, 4), 2.0 / 3, 1.0 / 3, 0, 0);
    assertValues(solved.buses().averageKgPerMwh(), 600, 450);
    assertValues(solved.buses().tracedMarginalKgPerMwh(), 600, 0);
  }

  /*
   *   A-[0]-----[1]======[2]     50 MW circle between buses 1 and 2, and none of it is anyone's.
   *   10 MW       shifter        A first MW of demand there would come from A.
   */
  @Test
  void loopThatNothingFeedsHasNoAverage() {
    Outcome.Solved solved =
        demands(10, 0, 0)
            .line(0, 1)
            .line(1, 2)
            .transformer(1, 2, 0.1, NONE, 1, 0.1)
            .unit(0, 50, 10, 700)
            .solve();

    assertValues(solved.lines().fromMw(), 0, 50, -50);
    assertValues(solved.buses().averageKgPerMwh(), 700, NULL, NULL);
    assertValues(solved.buses().tracedMarginalKgPerMwh(), 700, 700, 700);
  }

  /*
   *         x 0.2
   *   A-[0]========[1]-30 MW     500 and -1000 MW/rad make -500: the flows are -1 and 2 times 30.
   *        x -0.1
   */
  @Test
  void negativeReactanceKeepsItsSign() {
    Sketch grid = demands(0, 30).line(0, 1, 0.2, NONE).line(0, 1, -0.1, NONE).unit(0, 99, 10, 500);

    assertValues(grid.solve().lines().fromMw(), -30, 60);
  }

  /*
   *        x 0.1      x -0.1
   *   A-[0]------[1]--------[2]-30 MW     The capacitor cancels the line, so that path takes all.
   *      \___________________/  x 0.1
   */
  @Test
  void seriesCapacitorMayCancelItsLine() {
    Sketch grid =
        demands(0, 0, 30).line(0, 1).line(1, 2, -0.1, NONE).line(0, 2).unit(0, 99, 10, 500);

    assertValues(grid.solve().lines().fromMw(), 30, 30, 0);
  }

  @Test
  void parallelReactancesThatCancelAreRefused() {
    Sketch grid = demands(0, 30).line(0, 1).line(0, 1, -0.1, NONE).unit(0, 99, 10, 500);

    assertThat(grid.outcome())
        .isEqualTo(
            new Outcome.Failed(
                "positive and negative reactances cancel around bus 0, so the flows there are undetermined"));
  }

  /*
   *       two of x 0, 20 MW each
   *   A-[0]====================[1]-B, 50 MW     The jumpers leave the line no angle to work with. They
   *      \______ x 0.1 ________/                share equally, so A sends 40 and B makes 10.
   */
  @Test
  void zeroReactanceTakesAllTheFlowAndKeepsItsLimit() {
    Outcome.Solved solved =
        demands(0, 50)
            .line(0, 1, 0, 20)
            .line(0, 1, 0, 20)
            .line(0, 1)
            .unit(0, 99, 10, 1000)
            .unit(1, 99, 30, 500)
            .solve();

    assertValues(solved.lines().fromMw(), 20, 20, 0);
    assertThat(solved.lines().binding()).containsExactly(true, true, false);
    assertValues(solved.buses().pricePerMwh(), 10, 30);
  }

  /* A jumper that shifts by 0.01 rad puts that angle across the line beside it: 10 MW. */
  @Test
  void zeroReactanceMayShiftThePhase() {
    Sketch grid = demands(0, 50).transformer(0, 1, 0, NONE, 1, 0.01).line(0, 1).unit(0, 99, 10, 1);

    assertValues(grid.solve().lines().fromMw(), 40, 10);
  }

  /*
   *   A-[0]-----[1]-20 MW and a shunt of 5     A makes 25 MW at 800: 16,000 kg of demand, 4,000 of loss.
   */
  @Test
  void shuntIsALossAndNotDemand() {
    Outcome.Totals totals =
        demands(0).bus(20, 5, true).line(0, 1).unit(0, 99, 10, 800).solve().totals();

    assertThat(totals).isEqualTo(new Outcome.Totals(20, 250, 20_000, 16_000, 4_000, 0));
  }

  /*
   *   -10 MW-[0]-----[1]-A, 40 MW     10 MW at 200 and A's 30 at 1000 average 800. One more MW at bus 0
   *                                   swaps a MW of the injection for one of A's, and is still no demand.
   */
  @Test
  void negativeDemandIsASourceWithItsOwnRate() {
    Outcome.Solved solved =
        demands(-10, 40).line(0, 1).unit(1, 99, 10, 1000).injectionRate(200).solve();

    assertValues(solved.mixes().shares(1, 3), 0.75, 0.25, 0);
    assertValues(solved.buses().averageKgPerMwh(), 200, 800);
    assertValues(solved.buses().systemMarginalKgPerMwh(), 800, 1000);
    assertValues(solved.buses().tracedMarginalKgPerMwh(), 0, 1000);
    assertValue(solved.totals().demandMw(), 40);
  }

  /*
   *   A-[0]-----[1]-B, 30 MW     B values power at 25, so it takes all that A has left: 20 MW at A's
   *   50 MW at 10                rate. More demand only cuts B's charging, and emits nothing.
   */
  @Test
  void consumingUnitEmitsNothing() {
    Outcome.Solved solved =
        demands(0, 30)
            .line(0, 1)
            .unit(0, 50, 10, 600)
            .unit(1, -40, 40, CostCurve.linear(25), 900)
            .solve();

    assertValues(solved.units().outputMw(), 50, -20);
    assertValue(solved.totals().emissionsKgPerHour(), 30_000);
    assertValue(solved.totals().chargingEmissionsKgPerHour(), 12_000);
    assertValues(solved.buses().systemMarginalKgPerMwh(), 0, 0);
  }

  /* The dear unit must make 30 of the 50 MW, or 12 when that is all it has. */
  @Test
  void minimumOutputHoldsAndFallsWithAvailability() {
    Sketch grid = demands(50).unit(0, 99, 10, 0).unit(0, 30, 60, CostCurve.linear(40), 900);
    Conditions derated = grid.conditions();
    derated.availableMw[1] = 12;

    assertValues(grid.solve().units().outputMw(), 20, 30);
    assertValues(Sketch.solved(grid.outcome(Mode.OPTIMAL, derated)).units().outputMw(), 38, 12);
  }

  /*
   *   A-[0]-----[1]-B     [2] out of service     With the line out, each end serves itself.
   *   10 MW    20 MW
   */
  @Test
  void outageMakesIslandsForOneInterval() {
    Sketch grid =
        demands(10, 20).bus(0, 0, false).line(0, 1).unit(0, 99, 10, 900).unit(1, 99, 30, 400);
    Conditions split = grid.conditions();
    split.lineOut[0] = true;
    Conditions withoutA = grid.conditions();
    withoutA.generatorOut[0] = true;

    try (Engine engine = new Engine(grid.grid(), Mode.OPTIMAL, MeterTolerance.DEFAULT)) {
      assertValues(Sketch.solved(engine.solve(split)).buses().pricePerMwh(), 10, 30, NULL);
      assertValues(Sketch.solved(engine.solve(grid.conditions())).units().outputMw(), 30, 0);
      assertValues(Sketch.solved(engine.solve(withoutA)).lines().fromMw(), -10);
    }
  }

  /*
   *   A-[0]- - - ->[1]-44 MW     1 MW and a tenth are lost: 50 are sent for 44 to arrive. The loss of
   *                              6 MW has bus 0's mix, and each further MW takes 1/0.9.
   */
  @Test
  void dcLineLosesPowerForwards() {
    Outcome.Solved solved = demands(0, 44).dc(0, 1, -99, 99, 1, 0.1).unit(0, 99, 18, 900).solve();

    assertValues(solved.lines().fromMw(), 50);
    assertValues(solved.lines().toMw(), 44);
    assertValues(solved.buses().lossMw(), 6, 0);
    assertValues(solved.buses().pricePerMwh(), 18, 20);
    assertValues(solved.buses().systemMarginalKgPerMwh(), 900, 1000);
    assertValues(solved.buses().tracedMarginalKgPerMwh(), 900, 900);
  }

  /*
   *   45 MW-[0]<- - - -[1]-A     The same line backwards: 45 / 0.9 + 1 = 51 MW leave bus 1.
   */
  @Test
  void dcLineLosesPowerBackwardsToo() {
    Outcome.Solved solved = demands(45, 0).dc(0, 1, -99, 99, 1, 0.1).unit(1, 99, 18, 900).solve();

    assertValues(solved.lines().fromMw(), -45);
    assertValues(solved.lines().toMw(), -51);
    assertValues(solved.buses().lossMw(), 0, 6);
  }

  /*
   *   A-[0]- - - -[1]-9 MW     A is paid to produce, and would gladly burn power by sending both ways.
   */
  @Test
  void dcLineNeverSendsBothWays() {
    Outcome.Solved solved = demands(0, 9).dc(0, 1, -99, 99, 0, 0.1).unit(0, 99, -20, 0).solve();

    assertValues(solved.units().outputMw(), 10);
  }

  /*
   *   A-[0]- - - -[1]-B     A is at its minimum and the line is idle. B is paid to produce, so the next
   *   10 MW      20 MW      MW at bus 0 comes from B, at 1/0.8 of its offer and rate.
   */
  @Test
  void idleDcLineStartsInTheBetterDirectionAtNegativePrices() {
    Outcome.Solved solved =
        demands(10, 20)
            .dc(0, 1, -40, 30, 0, 0.2)
            .unit(0, 10, 80, CostCurve.linear(0), 600)
            .unit(1, 60, -10, 400)
            .solve();

    assertValues(solved.buses().pricePerMwh(), -12.5, -10);
    assertValues(solved.buses().systemMarginalKgPerMwh(), 500, 400);
  }

  /*
   *   [0]--[1]--[2]- ...      Each rung doubles the paths. The rails carry 50 MW each from A and B, and
   *    |  X    X              every crossing mixes them evenly.
   *   [ ]--[ ]--[ ]- ...
   */
  @Test
  void ladderOfTwoHundredRungsTracesAtOnce() {
    Sketch grid = demands(0, 0).unit(0, 50, 10, 1000).unit(1, 99, 20, 200);
    for (int rung = 1; rung <= 200; rung++) {
      grid.bus(rung == 200 ? 50 : 0, 0, true).bus(rung == 200 ? 50 : 0, 0, true);
      for (int link = 0; link < 4; link++) {
        grid.line(2 * rung - 2 + link / 2, 2 * rung + link % 2);
      }
    }

    Outcome.Solved solved = grid.solve();

    assertValue(solved.mixes().shares(401, 404)[0], 0.5);
    assertValue(solved.buses().averageKgPerMwh()[401], 600);
  }

  /* A's 150 MW and B's 50 mix at the head of the chain: 750 + 50 = 800 all along it. */
  @Test
  void chainOfTwentyThousandBusesNeedsNoDeepStack() {
    Sketch grid = new Sketch();
    int head = 19_999;
    for (int bus = 0; bus <= head; bus++) {
      grid.bus(0.01, 0, true);
      if (bus > 0) {
        grid.line(bus - 1, bus);
      }
    }

    Outcome.Solved solved = grid.unit(head, 150, 10, 1000).unit(head, 99, 20, 200).solve();

    assertValue(solved.buses().averageKgPerMwh()[0], 800);
    assertValue(solved.buses().tracedMarginalKgPerMwh()[0], 800 + 0.01 * (200 - 800) / 200);
  }
}
