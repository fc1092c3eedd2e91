//go:build unix

package tui_test

import (
	"strings"
	"testing"
)

func TestNudgingTheBidpriceMovesThePriceOnTheKeypress(t *testing.T) {
	s := openWorked(t)
	s.Press("+")
	s.SeeLine("Optimal price", "118.04")
	s.Press(">", ">", ">", ">", "-")
	s.SeeLine("Bidprice", "60.00")
	s.SeeLine("Profit margin", "80.00")
	s.SeeLine("Cost margin", "80.43")
	s.SeeLine("Optimal price", "160.43")
	s.SeeLine("Offered fare", "H 185.00")
}

func TestThePricesThatKeepNearlyAllTheMarginAreShown(t *testing.T) {
	s := openWorked(t)
	// x·e^(1−x) = 0.99 at x = 0.86484 and 1.14855, in profit margins of 80 above the cost margin of 36.96.
	s.See("keeps 99%: 106.14 to 128.84")
	s.Press("n")
	s.See("Scenario 2", "keeps 99%: 106.14 to 128.84")
}

func TestAScenarioFollowsTheBaselineUntilItIsSet(t *testing.T) {
	s := openWorked(t)
	s.Press("n", "left")
	s.Enter("100")
	s.SeeLine("Optimal price", "203.91", "203.91")
	s.Press("right")
	s.See("follows Base")
	s.Enter("60")
	s.SeeLine("Optimal price", "203.91", "160.43", "▼43.48")
	s.Press("delete")
	s.SeeLine("Optimal price", "203.91", "203.91")
}

func TestAFormulaStaysLive(t *testing.T) {
	s := openWorked(t)
	s.Press("n")
	s.Enter("=base*1.2+5")
	s.SeeLine("Bidprice", "20.00", "29.00")
	s.Press("h")
	s.Enter("100")
	s.SeeLine("Bidprice", "100.00", "125.00")
	s.SeeLine("Optimal price", "203.91", "231.09")
}

func TestASignStartsAnEntryAsInASpreadsheet(t *testing.T) {
	s := openWorked(t)
	s.Enter("+10%")
	s.SeeLine("Bidprice", "22.00")
	s.Click("Sensitivity")
	s.Enter("-20")
	s.SeeLine("Sensitivity", "-20%")
	s.SeeLine("Profit margin", "100.00")
	s.Press("u", "u")
	s.SeeLine("Optimal price", "116.96")
}

func TestATypedSignAddsToACellAndToAFare(t *testing.T) {
	s := openWorked(t)
	s.Enter("+10")
	s.SeeLine("Bidprice", "30.00")
	s.Press("n")
	s.Enter("-5")
	s.See("=base-5")
	s.SeeLine("Bidprice", "30.00", "25.00")
	s.Press("p")
	s.Enter("+10")
	s.SeeLine("V", "139.00", "offered")
}

func TestAWrongEntryGetsItsReasonAndChangesNothing(t *testing.T) {
	s := openWorked(t)
	s.Enter("6o")
	s.See("Not changed", `"6o" is not a number`)
	s.Press("down", "esc")
	s.SeeLine("▸Bidprice", "20.00")
	s.Press("q")
	if code := s.Wait(); code != 0 {
		t.Errorf("exit code %d", code)
	}
}

func TestAnArrowAcceptsAnEntryAndMovesOn(t *testing.T) {
	s := openWorked(t)
	s.Type("0")
	s.Press("down", "down")
	s.Type("23.2")
	s.Press("up")
	s.SeeLine("Optimal price", "105.22")
}

func TestAHighBidpriceClosesTheFlight(t *testing.T) {
	s := openWorked(t)
	s.Enter("340")
	s.SeeLine("Optimal price", "464.78")
	s.SeeLine("Offered fare", "closed")
	s.Press("w")
	s.See("above the prices seen", "from 49.00 to 379.00")
}

func TestTheFareRuleIsPickedFromAList(t *testing.T) {
	s := openWorked(t)
	s.Click("Own price")
	s.Press("down")
	s.See("▸Fare rule")
	s.Press("enter")
	s.Enter("best")
	s.SeeLine("Offered fare", "W 109.00")
}

func TestAnOwnPriceShowsWhatItGivesAway(t *testing.T) {
	s := openWorked(t)
	s.Click("Own price")
	s.Enter("150")
	s.SeeLine("Own price loses", "9.95")
	s.Press("pgdown", "pgdown")
	s.SeeLine("Own price margin", "142.96")
}

func TestManagingScenariosAndUndoingItAll(t *testing.T) {
	s := openWorked(t)
	s.Press("n")
	s.Enter("60")
	s.Press("r")
	s.Enter("Tight")
	s.Press("d", "r")
	s.Enter("Full")
	s.Enter("100")
	s.Press("H", "b", "N")
	s.Enter("Trade fair week")
	s.SeeLine("Base", "◆ Full", "Tight")
	s.SeeLine("Optimal price", "116.96", "▼86.96", "203.91", "160.43", "▼43.48")
	s.Press("p")
	s.See("Trade fair week")
	s.Press("esc", "home", "D")
	s.SeeNo("116.96")
	s.Type(strings.Repeat("u", 10))
	s.See("Undone: add")
	s.SeeNo("unsaved")
	s.Press("U", "U")
	s.SeeLine("Optimal price", "116.96", "160.43")
}

func TestFiftyScenariosScrollBesideTheirLabels(t *testing.T) {
	s := openWorked(t)
	s.Type(strings.Repeat("n", 49))
	s.Enter("300")
	s.See("Scenario 50 of 50")
	s.SeeLine("Optimal price", "116.96", "421.30", "▲304.35")
	s.Press("home")
	s.See("Scenario 1 of 50", "47 more")
}

func TestGoalSeekFindsTheBidpriceForAPrice(t *testing.T) {
	s := openWorked(t)
	s.Press("g")
	s.Type("200")
	s.See("Bidprice 96.40 gives optimal price 200.00")
	s.Press("enter")
	s.SeeLine("Optimal price", "200.00")
}

func TestGoalSeekTakesAnyResultAndAnyInput(t *testing.T) {
	s := openWorked(t)
	s.Press("g", "up")
	s.Enter("profit")
	s.Type("64")
	s.See("does not change with the bidprice")
	s.Press("down")
	s.Enter("sens")
	s.Press("enter")
	s.SeeLine("▸Sensitivity", "+25%")
}

func TestWhichBidpriceClosesClassV(t *testing.T) {
	s := openWorked(t)
	s.Press("p")
	s.SeeLine("V", "129.00", "151.34", "31.08", "offered")
	s.Press("g")
	s.See("Class V closes above a bidprice of 31.08")
	s.Press("enter")
	s.SeeLine("V", "129.00", "closed")
	s.SeeLine("Q", "155.00", "offered")
}

func TestAFareIsEditedInOneScenario(t *testing.T) {
	s := openWorked(t)
	s.Press("n", "p")
	s.Enter("120")
	s.Press("-", "a")
	s.Enter("Z 500")
	s.SeeLine("Z", "500.00", "open")
	s.Press("esc")
	s.SeeLine("Offered fare", "V 129.00", "V 119.00", "▼10.00")
	s.Press("p", "R", "esc")
	s.SeeLine("Offered fare", "V 129.00", "V 129.00")
}

func TestAPastedLadderIsPreviewedFirst(t *testing.T) {
	s := openWorked(t)
	const ladder = "RBD\tFare\nY\t400\nV\t135,50\nK\t60\n"
	s.Press("n", "p")
	s.Paste(ladder)
	s.SeeLine("V", "135.50", "129.00")
	s.See("not in this ladder: B, M, U")
	s.Press("esc", "esc")
	s.SeeLine("Offered fare", "V 129.00", "V 129.00")
	s.Paste(ladder)
	s.Press("t")
	s.SeeLine("Offered fare", "V 129.00", "V 135.50")
}

func TestCellsGoToASpreadsheetAndComeBack(t *testing.T) {
	s := openWorked(t)
	s.Paste("0\t60\t100\n")
	s.SeeLine("Optimal price", "95.22", "160.43", "203.91")
	s.Press("shift+right", "shift+down", "shift+down", "ctrl+c")
	s.SeeClipboard("0\t60\n\t\n14\t14")
	s.Press("Y")
	s.SeeClipboard("\nOffered fare\t109\t185\t219\n")
}

func TestARangeIsAdjustedTogether(t *testing.T) {
	s := openWorked(t)
	s.Press("n", "shift+left", ">", ">")
	s.SeeLine("Bidprice", "40.00", "40.00")
	s.Press("u")
	s.SeeLine("Bidprice", "30.00", "30.00")
}

func TestTheMouseSelectsAndScrolls(t *testing.T) {
	s := openWorked(t)
	s.Click("14.00")
	s.Enter("23.2")
	s.SeeLine("Optimal price", "126.96")
	s.WheelDown("Bidprice", 40)
	s.SeeLine("Elasticity", "-1.59")
	s.See("▸Note", "enter write", "q quit") // the footer moves until the last notch
	s.Click("keys")
	s.See("Adjust by a small step")
}
