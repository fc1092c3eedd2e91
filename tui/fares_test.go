package tui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx"
)

func TestALadderIsReviewedDesignedSavedAndMadeAScenario(t *testing.T) {
	t.Parallel()
	s := sampleShell(t, 80, 24)
	press := func(text string, keys ...string) {
		frameAfter(s, append(strings.Split(text, ""), keys...)...)
		see(t, s)
	}
	top, before := s.session.Result().Ladder[0], s.session.Book.Len()
	press("F")
	see(t, s, "Present ladder", "gives away", "Drop cost", "Bookings by optimal price")
	press("pd")
	press("-")
	press("e9", "enter")
	press("g25", "enter")
	see(t, s, "Best 4 fares, ending in 9, 25 apart", top.Class+" pin", "Given away, by size")
	press("gwide", "enter")
	see(t, s, "is not a gap")
	press("", "esc")

	path := filepath.Join(t.TempDir(), "four.xlsx")
	press("x"+path, "enter")
	press("", "enter")
	ladder := s.session.Result().Ladder
	if s.session.Book.Len() != before+1 || s.session.Book.Name(s.session.Selected) != "Best 4 fares" || len(ladder) != 4 || !slices.Contains(ladder, top) {
		t.Fatalf("the scenario %q has the ladder %v", s.session.Book.Name(s.session.Selected), ladder)
	}
	for k, fare := range ladder {
		if fare != top && int(fare.Price)%10 != 9 || k > 0 && ladder[k-1].Price-fare.Price < 25 {
			t.Errorf("the ladder %v breaks its limits", ladder)
		}
	}
	if saved, err := xlsx.ReadLadders(path, xlsx.LadderOptions{}); err != nil || !slices.Equal(saved.Ladders[0].Ladder, ladder) || len(saved.Notices) > 0 {
		t.Errorf("the workbook holds %+v (%v), want %v", saved, err, ladder)
	}
	if press("u"); s.session.Book.Len() != before {
		t.Error("one undo does not take the scenario back")
	}
}

func TestAModelWithNoLadderOpensOnADesign(t *testing.T) {
	t.Parallel()
	s := bareShell(t)
	frameAfter(s, "F")
	see(t, s, "Best 5 fares", " 80.00")
}

func TestAdvancePurchaseIsEditedAndShownInThePanel(t *testing.T) {
	t.Parallel()
	s := sampleShell(t, 140, 40)
	if err := s.session.Book.SetLadder(0, pricing.Ladder{{Class: "Y", Price: 900}, {Class: "Q", Price: 400}}); err != nil {
		t.Fatal(err)
	}
	typeInto(s, scenario.DaysToDeparture, "2")
	frameAfter(s, "p", "A", "1", "4", "enter")
	see(t, s, "Ahead", "expired", "Class Q must be bought 14 days ahead", "Y 900.00")
}
