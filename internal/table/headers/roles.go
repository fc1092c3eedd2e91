package headers

import (
	"strings"

	"farebench/internal/table/values"
)

// Role returns the field of one of the usual columns of airline data, with its English, German, French and Spanish names.
// Any other role is a label with no other name.
func Role(role string) Field {
	known := roles[role]
	return Field{
		Role: role, Kind: known.kind, Names: commaList(known.names), Vague: commaList(known.vague), Within: known.within,
		DashIsZero: role == "bookings" || role == "bidprice", fillers: commaList(known.fillers),
	}
}

func commaList(names string) []string {
	if names == "" {
		return nil
	}
	return strings.Split(names, ",")
}

const (
	placeFillers  = "code,iata,name,airport,station,leg,directional"
	momentFillers = "local,scheduled,leg,key"
	moneyFillers  = "amount,average,mean,median,mittelwert,moyenne,promedio,current,leg"
)

// Headers are compared by Key, so case, accents, spaces and punctuation need no entries of their own.
var roles = map[string]struct {
	kind                          values.Kind
	names, vague, fillers, within string
}{
	"market": {
		names: "O&D,OnD,O and D,OD pair,OD market,origin destination,origin and destination,city pair,airport pair," +
			"market code,market name,mkt,Markt,marché,mercado",
		vague:   "route,routing,sector,leg,Strecke,Relation,ligne,liaison,ruta,trayecto",
		fillers: placeFillers,
	},
	"origin": {
		names: "orig,org,origin airport,origin code,origin city,departure airport,dep airport,board point," +
			"Abflugort,Abflughafen,origine,aéroport de départ,origen",
		vague:   "from,O,ori,dep,departure,von,Start,Abflug,de,départ,desde,salida",
		fillers: placeFillers,
	},
	"destination": {
		names: "dest,dst,dstn,destination airport,dest airport,destination code,destination city,arrival airport," +
			"arr airport,off point,Ziel,Zielort,Zielflughafen,aéroport d'arrivée,destino",
		vague:   "to,D,des,arr,arrival,nach,Ankunft,vers,arrivée,hasta,llegada",
		fillers: placeFillers,
	},
	"flight": {
		names: "flight number,flight no,flight nr,flight num,flt,flt no,flt nbr,flt num,Flug,Flugnummer,Flugnr," +
			"vol,numéro de vol,n° de vol,vuelo,número de vuelo",
		vague:   "flight id,flight code",
		fillers: "operating,marketing",
	},
	"departure_date": {
		kind: values.Date,
		names: "dep date,dep dt,dept date,depart date,date of departure,flight date,flt date,travel date,date of travel," +
			"departure datetime,Abflugdatum,Abflugtag,Flugdatum,Reisedatum,date de départ,date départ,date du vol," +
			"date de vol,fecha de salida,fecha salida,fecha de vuelo,fecha del vuelo,stay date,check-in date",
		vague:   "departure,departure timestamp,departure day,flight departure date,departs,dep,arrival date,check-in,Abflug,départ,salida",
		fillers: momentFillers,
	},
	"departure_time": {
		kind: values.Time, within: "departure_date",
		names: "dep time,dept time,depart time,time of departure,flight time of day,dtime,Abflugzeit,Abfluguhrzeit," +
			"heure de départ,heure départ,hora de salida,hora salida",
		vague:   "STD,ETD,time,departure hour,flight departure time,departure,departs,dep,Uhrzeit,Abflug,heure,départ,hora,salida",
		fillers: momentFillers,
	},
	"booking_date": {
		kind: values.Date,
		names: "book date,bkg date,booked on,date booked,date of booking,selling date,sale date,sales date,date of sale," +
			"purchase date,Buchungsdatum,Buchungstag,Verkaufsdatum,Verkaufstag,date de réservation,date réservation," +
			"date de vente,fecha de reserva,fecha reserva,fecha de venta",
		vague: "snapshot date,capture date,observation date,issue date,booking timestamp,booked at,selling day," +
			"booking day,snapshot,as of date,reservation date,date sold,order date,transaction date,ticketing date," +
			"Kaufdatum,Stichtag,date d'achat,fecha de compra",
		fillers: momentFillers,
	},
	"date": {
		kind:  values.Date,
		names: "Datum,fecha",
		vague: "day,Tag,jour,día",
	},
	"days_to_departure": {
		kind: values.Number,
		names: "DTD,DBD,NDO,days prior,days prior to departure,days before departure,days until departure,days to dep," +
			"days to go,days out,Tage vor Abflug,Tage bis Abflug,Tage bis zum Abflug,jours avant départ," +
			"jours avant le départ,días antes de la salida,días hasta la salida,días de antelación",
		vague: "lead time,lead days,days before,days left,days to arrival,advance purchase,Vorlauf,Vorausbuchungstage,antelación," +
			"days to flight,days before flight,days from departure,days in advance,advance purchase days,AP days," +
			"días de anticipación,días previos",
		fillers: "number,booking",
	},
	"price": {
		kind: values.Money,
		names: "fare,fare amount,ticket price,offered price,offered fare,price offered,selling price,selling fare," +
			"unit price,OW fare,one-way fare,Preis,Flugpreis,Verkaufspreis,Ticketpreis,prix,prix de vente,precio,precio de venta",
		vague: "avg fare,average fare,avg price,average price,lowest fare,gross fare,total fare,base fare,rate,room rate,ADR," +
			"Tarif,tarifa",
		fillers: moneyFillers + ",lowest,open,available,offered,sell,paid,gross,brutto,ttc",
	},
	"bookings": {
		kind: values.Number,
		names: "pax,bkgs,bkg,passengers,seats sold,seats booked,tickets sold,units sold,rooms sold,booking count," +
			"number of bookings,no of bookings,num bookings,n bookings,new bookings,gross bookings,pax count," +
			"Buchungen,Anzahl Buchungen,Passagiere,réservations,nombre de réservations,passagers,reservas," +
			"número de reservas,pasajeros",
		vague: "booking,net bookings,sold,sales,tickets,units,quantity,qty,demand,room nights," +
			"Anzahl,Menge,Absatz,Verkäufe,ventes,quantité,ventas,cantidad,unidades,pickup",
		fillers: "number,count,sum,total,daily,new,booked,summe,anzahl,somme,nombre,suma,numero",
	},
	"bidprice": {
		kind:    values.Money,
		names:   "bid price,Bidpreis,Gebotspreis,prix plancher,precio mínimo",
		vague:   "bid,BP,opportunity cost,displacement cost,hurdle rate,Opportunitätskosten,coût d'opportunité,coste de oportunidad",
		fillers: moneyFillers,
	},
	"revenue": {
		kind: values.Money,
		names: "net revenue,net rev,revenue per booking,revenue per pax,net fare,Erlös,Erloes,Nettoerlös,Nettoerloes," +
			"revenu,revenu net,recette,recette nette,ingreso,ingreso neto,ingresos netos",
		vague:   "rev,Ertrag,Umsatz,recettes,ingresos",
		fillers: moneyFillers + ",sum,total,summe,somme,suma",
	},
	"exposure": {kind: values.Number, names: "Exposition,exposición"},
	"seats_left": {
		kind: values.Number,
		names: "seats remaining,remaining seats,seats available,available seats,seats avail,remaining capacity,rooms left," +
			"freie Plätze,freie Sitze,Restplätze,places restantes,sièges restants,plazas libres,plazas disponibles," +
			"asientos disponibles",
	},
	"booked": {
		kind: values.Number,
		names: "bookings held,held,bookings on hand,on hand,on the books,OTB,bookings to date,booked to date,sold to date," +
			"cumulative bookings,cum bookings,cum bkgs,cumulative pax,cumulative sales,running total,total booked,bookings so far," +
			"Buchungsstand,Bestand,kumulierte Buchungen,réservations cumulées,reservas acumuladas",
		vague: "bkd,seats held,pax held,cumulative,load,current bookings,gebucht",
	},
	"capacity": {
		names: "cap,seat capacity,physical capacity,aircraft capacity,cabin capacity,total seats,Kapazität,Kapazitaet,capacité,capacidad",
	},
	"class": {
		names: "RBD,booking class,fare class,class code,bkg class,Klasse,Buchungsklasse,classe,classe de réservation,clase,clase de reserva",
	},
	"available": {
		names: "availability,avail,avl,class availability,open,is open,class open,class status,open closed," +
			"verfügbar,Verfügbarkeit,disponible,disponibilité,disponibilidad",
	},
	"cabin": {names: "cabin class,cabin code,compartment,cmp,Kabine,Beförderungsklasse,cabine,cabina"},
	"ticket": {
		names: "ticket number,ticket no,ticket nr,ticket id,tkt,tkt no,tkt nbr,document number,PNR,record locator,booking reference," +
			"booking ref,booking id,Ticketnummer,Buchungscode,numéro de billet,número de billete,localizador",
	},
	"currency":            {names: "currency code,ccy,curr,Währung,Waehrung,devise,monnaie,moneda,divisa"},
	"ocov":                {kind: values.Number, names: "origin cases,cases at origin"},
	"dcov":                {kind: values.Number, names: "destination cases,dest cases,cases at destination"},
	"origin_country":      {names: "orig country,country of origin,Abflugland,pays d'origine,pays de départ,país de origen"},
	"destination_country": {names: "dest country,country of destination,Zielland,pays de destination,país de destino"},
}
