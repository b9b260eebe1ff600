"""Invented exports in the styles of several ERPs. Each is a few files, and a file is a CSV text or sheets of rows."""

from datetime import datetime

from tests.workbook.sheets import write_xlsx

MONDAY, TUESDAY, FRIDAY = (datetime(2027, 3, day) for day in (15, 16, 19))
FACTORIES = [["Factory", "Town", "Country"], ["Bozüyük Plant", "Bozüyük", "TR"], ["Çan Plant", "Çan", "TR"]]
FLEET = [["Vehicle", "Factory", "Count", "Capacity (pallets)", "Cost per km"], ["TIR", "Çan Plant", 3, 24, 1.2]]
PLAIN_ORDERS = [
    ["Order No", "Customer Name", "Town", "Country", "Product", "Pallets", "Incoterm", "Delivery Date"],
    ["SO-1", "Ege Yapı", "İzmir", "TR", "Wall tile", 9, "DAP", TUESDAY],
    ["SO-1", "Ege Yapı", "İzmir", "TR", "Floor tile", 4, "DAP", TUESDAY],
    ["SO-2", "Ege Yapı", "İzmir", "TR", "Wall tile", 2, "EXW", FRIDAY],
    ["SO-3", "Varna Stroy", "Varna", "BG", "Floor tile", 6, "CPT", FRIDAY],
]
PLAIN = {"week.xlsx": {"Open orders": PLAIN_ORDERS, "Factories": FACTORIES, "Fleet": FLEET}}

LOGO = {
    "rapor.xlsx": {
        "Sayfa1": [
            ["ÖRNEK SERAMİK SAN. VE TİC. A.Ş."],
            ["Bekleyen Satış Siparişleri", None, None, "Rapor Tarihi:", "12.03.2027"],
            [],
            ["Fiş No", "Tarih", "Cari Hesap Kodu", "Cari Hesap Ünvanı", "İl", "İlçe", "Malzeme Kodu",
             "Malzeme Açıklaması", "Miktar", "Sevk Edilen Miktar", "Bekleyen Miktar", "Birim", "Birim Fiyat", "Tutar",
             "Teslim Tarihi", "Durumu", "Satış Elemanı"],
            ["0000101", "01.03.2027", "120.35.001", "EGE YAPI LTD. ŞTİ.", "İZMİR", "BORNOVA", "152.01", "Duvar karosu",
             10, 4, 6, "PALET", 100, 1000, "16.03.2027", "Sevkedilebilir", "Ali"],
            ["0000101", "01.03.2027", "120.35.001", "EGE YAPI LTD. ŞTİ.", "İZMİR", "BORNOVA", "152.02", "Yer karosu",
             5, 0, 5, "PALET", 200, 1000, "16.03.2027", "Sevkedilebilir", "Ali"],
            [None, None, None, "Ara Toplam", None, None, None, None, 15, 4, 11, None, None, 2000],
            ["0000102", "02.03.2027", "120.42.007", "MEVLANA KARO A.Ş.", "KONYA", "EREĞLİ", "152.01", "Duvar karosu",
             8, 0, 8, "PALET", 100, 800, "19.03.2027", "Sevkedilebilir", "Ayşe"],
            ["0000103", "02.03.2027", "120.34.002", "YILDIZ İNŞAAT", "İSTANBUL", "TUZLA", "152.01", "Duvar karosu",
             3, 0, 3, "PALET", 100, 300, "19.03.2027", "İptal", "Ayşe"],
            ["0000104", "03.03.2027", "120.34.002", "YILDIZ İNŞAAT", "İSTANBUL", "TUZLA", "152.02", "Yer karosu",
             7, 0, 7, "PALET", 200, 1400, "19.03.2027", "Sevkedilebilir", "Ayşe"],
            ["0000105", "03.03.2027", "120.64.001", "UŞAK YAPI", "UŞAK", "MERKEZ", "152.02", "Yer karosu",
             2, 2, 0, "PALET", 200, 400, "19.03.2027", "Sevkedilebilir", "Ayşe"],
            ["GENEL TOPLAM", None, None, None, None, None, None, None, 35, 6, 29, None, None, 4900],
            [],
            ["Sayfa: 1 / 1"],
        ],
        "Ambarlar": [["Ambar No", "Ambar Adı", "İl", "İlçe"], [1, "Çan Fabrika", "Çanakkale", "Çan"]],
        "Araç Listesi": [
            ["Plaka", "Araç Tipi", "Bağlı Ambar", "Palet Kapasitesi", "Kapasite (ton)", "Km Maliyeti (TL)", "Şoför"],
            ["17 AB 101", "TIR", 1, 24, 25, 38.5, "Veli"],
            ["17 AB 102", "TIR", 1, 24, 25, 38.5, "Can"],
        ],
    }
}  # fmt: skip

NETSIS = {
    "SIPARIS.csv": (
        "FISNO;CARI_KOD;CARI_ISIM;CARI_IL;CARI_ILCE;STOK_KODU;STOK_ADI;MIKTAR;OLCU_BR;BRUT_KG;TESLIM_TARIHI;KAPALI\r\n"
        "S0001;M-016;Uludağ Banyo;Bursa;Nilüfer;K1;Şap;1.250,00;KOLİ;12.500,00;16.03.2027;H\r\n"
        "S0002;M-059;Özgür Yapı;Tekirdağ;Çorlu;K1;Şap;40,00;KOLİ;400,00;19.03.2027;H\r\n"
        "S0003;M-059;Özgür Yapı;Tekirdağ;Çorlu;K2;Derz;10,00;KOLİ;50,00;19.03.2027;E\r\n"
    ),
    "depolar.csv": "DEPO_KODU;DEPO_ISMI;IL\r\n10;Merkez Depo;Eskişehir\r\n",
    "araclar.csv": "ARAC;ADET;KAPASITE;SABIT_MALIYET\r\nKamyon;2;1500;2.400,50\r\n",
}

SAP = {
    "VA05.xlsx": {
        "Sheet1": [
            ["Sales Document", "Item", "Document Date", "Sales Document Type", "Sold-to party", "Name", "Sold-to City",
             "Ship-to party", "Name", "Ship-to City", "Country Key", "Material", "Description", "Order Quantity",
             "Sales unit", "Net value", "Currency", "Gross weight", "Incoterms", "Incoterms (Part 2)",
             "Req. deliv. date", "Plant", "Reason for rejection"],
            [30001, 10, MONDAY, "ZOR", 1001, "Bau AG", "Munich", 2001, "Bau Sofia", "Sofia", "BG", 500010, "Wall tile",
             6, "PAL", 3000, "EUR", 6600, "DAP", "Sofia", 20270319, 1000, None],
            [30001, 20, MONDAY, "ZOR", 1001, "Bau AG", "Munich", 2001, "Bau Sofia", "Sofia", "BG", 500020, "Floor tile",
             2, "PAL", 1400, "EUR", 2400, "DAP", "Sofia", 20270319, 1000, None],
            [30002, 10, MONDAY, "ZOR", 1001, "Bau AG", "Munich", 2002, "Bau Varna", "Varna", "BG", 500010, "Wall tile",
             4, "PAL", 2000, "EUR", 4400, "CPT", "Varna", 20270319, 1000, None],
            [30003, 10, MONDAY, "ZOR", 1002, "Hellas SA", "Athens", 1002, "Hellas SA", "Athens", "GR", 500010,
             "Wall tile", 9, "PAL", 4500, "EUR", 9900, "DAP", "Athens", 20270319, 1000, "Too expensive"],
        ]
    }
}  # fmt: skip

SAP_TABLES = {
    "dump.xlsx": {
        "VBAK": [
            ["VBELN", "ERDAT", "KUNNR", "NAME1", "ORT01", "LAND1", "INCO1", "VDATU"],
            ["0000030001", "20270301", "0000001001", "Bucur SRL", "Bucharest", "RO", "DAP", "20270319"],
            ["0000030002", "20270301", "0000001002", "Ege Yapı", "İzmir", "TR", "FCA", "00000000"],
        ],
        "VBAP": [
            ["VBELN", "POSNR", "MATNR", "ARKTX", "KWMENG", "VRKME", "WERKS"],
            ["0000030001", "000010", "T1", "Wall tile", 5, "PAL", "1000"],
            ["0000030001", "000020", "T2", "Floor tile", 3, "PAL", "1000"],
            ["0000030002", "000010", "T1", "Wall tile", 7, "PAL", "1000"],
        ],
    }
}

MIKRO = {
    "foy.xlsx": {
        "Sipariş Föyü": [
            ["Evrak No", "Cari Kodu", "Cari İsmi", "Sevk Adresi", "Stok İsmi", "Miktar (m2)", "Palet", "Teslim Şekli",
             "Termin", "Açıklama"],
            ["A-11", "120.01", "Akdeniz Yapı", "Sanayi Cad. No:5 Kepez/Antalya", "Karo", 240, 4, "dap Antalya", TUESDAY,
             "Sabah gelsin"],
            [None, None, None, None, "Süpürgelik", 60, 1, None, None, "Forklift yok"],
            ["A-12", "120.01", "Akdeniz Yapı", "Liman Mah. 12. Sok. 33100 Mersin", "Karo", 120, 2, "DAP", TUESDAY],
            ["A-13", "120.02", "Erciyes Ticaret", "OSB 8. Cad. Melikgazi - Kayseri", "Karo", 180, 3, "DAP", TUESDAY],
            ["A-13", "120.02", "Erciyes Ticaret", "OSB 8. Cad. Melikgazi - Kayseri", "Karo", 300, 5, "DAP", FRIDAY],
            ["A-14", "120.02", "Erciyes Ticaret", "OSB 8. Cad. Melikgazi - Kayseri", "Karo", -60, -1, "DAP", FRIDAY],
        ]
    }
}  # fmt: skip

WITH_CUSTOMER_LIST = {
    "lines.csv": "SO #,Account,SKU,Qty,Required by\n7001,C10,Tile,5,03/04/2027\n7002,C11,Tile,6,03/05/2027\n",
    "master.xlsx": {
        "Accounts": [
            ["Account code", "Company", "City", "Country", "Phone", "Credit limit"],
            ["C10", "Trakya Seramik", "Edirne", "Türkiye", "0284 111", 5000],
            ["C11", "Hellas SA", "Selanik", "Yunanistan", "+30 222", 9000],
        ],
        "Warehouses": [["Code", "Name", "Lat", "Lng"], ["W1", "Main", 39.91, 30.04]],
        "On hand": [["Warehouse", "SKU", "Available"], ["W1", "Tile", 90]],
        "Trucks": [["Type", "Number", "Q", "FC", "VC"], [1, 3, 24, 150, 1.2], [2, 2, 15, 90, 0.85]],
    },
}

ONE_COLUMN_A_PRODUCT = {
    "hafta.xlsx": {
        "Hafta 11": [
            ["Sıra", "Bayi", "Şehir", "Fayans", "Granit", "Toplam"],
            [1, "Karesi Yapı", "Balıkesir", 4, None, 4],
            [2, "Total Yapı", "Manisa", 1, 2, 3],
            [None, "TOPLAM", None, 5, 2, 7],
        ]
    }
}

NO_HEADINGS = {
    "out.txt": (
        "SO-9001\tEge Yapı Ltd\tİzmir\tWall tile\t9\tDAP\t16.03.2027\n"
        "SO-9001\tEge Yapı Ltd\tİzmir\tFloor tile\t3\tDAP\t16.03.2027\n"
        "SO-9002\tKaresi Ticaret\tBalıkesir\tWall tile\t4\tCPT\t19.03.2027\n"
        "SO-9003\tKaresi Ticaret\tBalıkesir\tFloor tile\t2\tCPT\t19.03.2027\n"
    )
}

FOREIGN_HEADINGS = {
    "auftraege.xlsx": {
        "Tabelle1": [
            ["Auftrag", "Kunde", "Ort", "Artikel", "Anzahl", "Lieferbedingung", "Liefertag"],
            ["AU-501", "Bau GmbH", "Hamburg", "Fliese", 9, "DAP", FRIDAY],
            ["AU-501", "Bau GmbH", "Hamburg", "Fuge", 1, "DAP", FRIDAY],
            ["AU-502", "Stein GmbH", "Leipzig", "Fliese", 4, "FCA", FRIDAY],
        ]
    }
}

GROUPED_REPORT = {
    "report.xlsx": {
        "Report": [
            ["Customer", "City", "Order", "Item", "Quantity (pallets)", "Due"],
            ["Ege Yapı", "İzmir"],
            [None, None, "1001", "Tile", 4, TUESDAY],
            [None, None, "1002", "Tile", 5, FRIDAY],
            ["Ege Yapı Total", None, None, None, 9],
            ["Customer", "City", "Order", "Item", "Quantity (pallets)", "Due"],
            ["Mevlana Karo", "Konya"],
            [None, None, "1003", "Grout", 1, FRIDAY],
            ["Grand Total", None, None, None, 10],
        ]
    }
}

ALL = {name: files for name, files in list(globals().items()) if name.isupper() and isinstance(files, dict)}


def written(folder, files):
    for name, content in files.items():
        if isinstance(content, str):
            (folder / name).write_bytes(content.encode("cp1254"))
        else:
            write_xlsx(folder / name, content)
    return [folder / name for name in files]
